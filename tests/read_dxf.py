"""Reads a DXF file with ezdxf, and prints its unit and each layer's entities as JSON."""

import json
import re
import sys

import ezdxf


def shown(text):
    """What a CAD program shows for a text's control codes."""
    codes = {"%%%": "%", "^ ": "^"}
    return re.sub(
        r"%%.|\^.|\\U\+(....)",
        lambda found: chr(int(found[1], 16)) if found[1] else codes.get(found[0], "?"),
        text,
    )


def content(entity):
    if entity.dxf.layer == "TEXT":
        return shown(entity.dxf.text)
    if entity.dxf.layer == "CUTS":
        return [*entity.dxf.start.vec2, *entity.dxf.end.vec2]
    points = entity.get_points("xy")
    assert entity.closed and len(points) == 4
    return [*min(points), *max(points)]


drawing = ezdxf.readfile(sys.argv[1])
audit = drawing.audit()
assert not audit.errors and not audit.fixes, [own.message for own in audit.errors + audit.fixes]
layers = {name: [] for name in ("SHEETS", "PIECES", "CUTS", "TEXT")}
assert all(name in drawing.layers for name in layers)
for entity in drawing.modelspace():
    layers[entity.dxf.layer].append(content(entity))
print(json.dumps({"unit": drawing.units, **layers}))
