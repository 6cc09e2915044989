"""Restores the link that rumoca cuts in a modifier such as ``part(k = k)``.

If the outer ``k`` is itself modified, rumoca gives the inner one a copy of that modification. The values
agree, but setting the outer ``k`` would then leave the inner one as it was.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from pyfmi_driver.compiler.embedded.frontend.evaluator import Node, tagged


def _spans(node: Any) -> Iterator[tuple[int, ...]]:
    if isinstance(node, dict):
        for key, value in node.items():
            if key == "span" and value:
                yield tuple(value.values())
            else:
                yield from _spans(value)
    elif isinstance(node, list):
        for item in node:
            yield from _spans(item)


def _flat_name(parts: Sequence[Node]) -> str:
    def subscripts(part: Node) -> str:
        return f"[{','.join(str(sub['Index']['value']) for sub in part['subs'])}]" if part["subs"] else ""

    return ".".join(part["ident"] + subscripts(part) for part in parts)


def restore_forwarding(variables: dict[str, Node], forwarded: set[str]) -> None:
    """``forwarded`` holds each name that the sources pass on under the same name."""
    links = {}
    for name, inner in variables.items():
        parts = inner["component_ref"]["parts"]
        if not inner["binding_from_modification"] or not inner["binding"]:
            continue
        span = tagged(inner["binding"])[1].get("span")
        # The forwarded name may be that of a record, and the modifier may reach down several levels.
        starts = [at for at in range(len(parts) - 1, 0, -1) if parts[at]["ident"] in forwarded]
        for scope, start in ((scope, start) for start in starts for scope in range(start - 1, -1, -1)):
            outer = variables.get(_flat_name([*parts[:scope], *parts[start:]]))
            if span and outer and outer["binding_from_modification"] and tuple(span.values()) in _spans(outer["binding"]):
                indices = [sub for part in parts[scope:start] for sub in part["subs"]]
                subscripts = indices[: len(outer["dims"]) - len(inner["dims"])]
                links[name] = {"VarRef": {"name": {"name": outer["name"]}, "subscripts": subscripts, "span": span}}
                break
    for name, link in links.items():
        variables[name]["binding"] = link
