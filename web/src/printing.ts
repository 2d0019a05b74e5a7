// While the page is printed, it holds the library's printout in place of itself.
import { byId, element } from "./dom.js";

export function printFrom(printout: () => string | null | undefined): void {
  const place = byId("printout");
  addEventListener("beforeprint", () => {
    const text = printout();
    if (!text) {
      place.replaceChildren(
        element("p", {}, "There is no plan to print for the list as it is now."),
      );
      return;
    }
    // The page's policy allows no style element, but a style sheet that a script has made.
    const start = text.indexOf("<style>");
    const end = text.indexOf("</style>");
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(text.slice(start + "<style>".length, end));
    const { body } = new DOMParser().parseFromString(
      text.slice(text.indexOf("<body>", end)),
      "text/html",
    );
    document.adoptedStyleSheets = [sheet];
    place.replaceChildren(...body.children);
  });
  addEventListener("afterprint", () => {
    document.adoptedStyleSheets = [];
    place.replaceChildren();
  });
}
