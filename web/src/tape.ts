// Sizes as a tape measure has them, by the rule of the library's reports.

const FINEST_FRACTION = 64;
const ROUNDED_FRACTION = 32;

export function isOnTape(inches: number): boolean {
  return Number.isInteger(inches * FINEST_FRACTION);
}

export function asFraction(inches: number): string {
  const whole = Math.floor(inches);
  let [numerator, denominator] = [(inches - whole) * FINEST_FRACTION, FINEST_FRACTION];
  if (numerator === 0) return String(whole);
  while (numerator % 2 === 0) [numerator, denominator] = [numerator / 2, denominator / 2];
  return `${whole || ""} ${numerator}/${denominator}`.trim();
}

/** For an entry of a table, which must stay exact: "22.375" in inches becomes "22 3/8", and "31/3" "10 1/3". */
export function exactly(size: string, unit: string): string {
  const [number = "", own] = size.split(" ");
  const isFraction = number.includes(".") && isOnTape(Number(number));
  const [numerator = 0, denominator = Infinity] = number.split("/").map(Number);
  if (numerator > denominator)
    return size.replace(
      number,
      `${Math.floor(numerator / denominator)} ${numerator % denominator}/${denominator}`,
    );
  if ((own ?? unit) !== "in" || !isFraction) return size;
  return asFraction(Number(number)) + (own ? ` ${own}` : "");
}

/** For a size in a result, with a mark if it was rounded. */
export function reading(size: number, unit = "mm"): string {
  if (unit !== "in") return Number(size.toFixed(4)) === size ? String(size) : `~${size.toFixed(1)}`;
  if (isOnTape(size)) return asFraction(size);
  return `~${asFraction(Math.round(size * ROUNDED_FRACTION) / ROUNDED_FRACTION)}`;
}
