"""Adds to FMPy's description what its reader passes over."""

from typing import Any
from xml.etree.ElementTree import Element


def add_unread(found: Any, root: Element) -> None:
    if found.fmiVersion == "1.0":
        kinds = {element.get("name"): element.get("alias") for element in root.iter("ScalarVariable")}
        for source in found.modelVariables:
            source.alias = kinds[source.name]
        return
    if found.coSimulation is not None:
        found.coSimulation.hasEventMode = _is_set(root, "CoSimulation", "hasEventMode")
    if found.modelExchange is not None:
        offers_slopes = _is_set(root, "ModelExchange", "providesDirectionalDerivatives")
        found.modelExchange.providesDirectionalDerivative = offers_slopes


def _is_set(root: Element, interface: str, flag: str) -> bool:
    return any(element.get(flag) in ("true", "1") for element in root.iterfind(interface))
