"""Classes with their inheritance and modifications applied, and the look-up of names in them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pyfmi_driver.compiler.embedded.frontend.modifiers import (
    NONE,
    Modifier,
    merged,
    modifier_of,
    redeclaration_of,
)
from pyfmi_driver.compiler.embedded.language import syntax as s
from pyfmi_driver.compiler.embedded.language.library import Library
from pyfmi_driver.compiler.embedded.model import unsupported
from pyfmi_driver.errors import BuildError, unknown_name

if TYPE_CHECKING:
    from pyfmi_driver.compiler.embedded.frontend.values import Value

PRIMITIVES = ("Real", "Integer", "Boolean", "String")
_BUILT_IN = [
    *(s.Class(name=name, where="", kind="type") for name in PRIMITIVES),
    s.Class(
        name="StateSelect", where="", kind="type", literals=("never", "avoid", "default", "prefer", "always")
    ),
    s.Class(name="AssertionLevel", where="", kind="type", literals=("warning", "error")),
]
_UNSUPPORTED_CLASSES = {
    "Clock": "clocked equations",
    "ExternalObject": "external objects",
    "Connections": "overdetermined connectors",
}


@dataclass(eq=False)
class Member:
    """A component or class of an instance. ``scope`` is where its declaration stands."""

    element: s.Component | s.Class
    scope: "Scope"
    owner: "Instance"
    modifier: Modifier
    prefixes: frozenset[str]
    #: What a redeclaration keeps of the declaration that it replaces.
    original: "Member | None" = None
    #: A component's variables or instances, once made.
    content: "Value | None" = None
    is_open: bool = False

    @property
    def name(self) -> str:
        return self.element.name

    @cached_property
    def namespace(self) -> "Instance":
        """A class, as the thing that its constants and classes are looked up in."""
        return Instance(self, NONE, storage="value")

    @property
    def full_name(self) -> str:
        names, scope = [self.name], self.scope
        while scope.parent is not None:
            names, scope = [scope.definition.name, *names], scope.parent
        return ".".join(names)


@dataclass(eq=False)
class Scope:
    """One class definition as a part of an instance. ``parent`` encloses the definition in the text."""

    definition: s.Class
    instance: "Instance"
    parent: "Scope | None"
    #: The names that this class declares or inherits.
    names: set[str] = field(default_factory=set)

    def own(self, name: str) -> Member | None:
        if name not in self.names:
            return None
        # A package's member in a file of its own is read on first use.
        if name not in self.instance.members:
            self.instance.load_stored(name)
        return self.instance.members[name]

    def find(self, name: str) -> Member | None:
        scope = self
        while (found := scope.own(name) or scope._imported(name)) is None and scope.parent is not None:
            if "encapsulated" in scope.definition.prefixes:
                return scope.top.own(name) if any(name == known.name for known in _BUILT_IN) else None
            scope = scope.parent
        return found

    @cached_property
    def top(self) -> "Scope":
        return self if self.parent is None else self.parent.top

    def _imported(self, name: str) -> Member | None:
        if name in self.definition.imports:
            return self.resolve(self.definition.imports[name], "name")
        packages = (self.resolve(package, "package").namespace for package in self.definition.open_imports)
        return next(filter(None, (package.find(name) for package in packages)), None)

    def first(self, reference: s.Reference, kind: str) -> Member:
        """What the first part of a name refers to."""
        name = reference.parts[0].name
        found = self.top.own(name) if reference.is_global else self.find(name)
        if found is not None:
            return found
        if name in _UNSUPPORTED_CLASSES:
            raise unsupported(_UNSUPPORTED_CLASSES[name], reference.where)
        if name in ("Modelica", "PNlib", "ModelicaServices"):
            raise BuildError(
                f"{reference.where}: {reference.name} is in a library that the embedded compiler was not given. "
                "Install OpenModelica and use --compiler openmodelica, or give the library's folder as a source."
            )
        visible, scope = [], self
        while scope.parent is not None:
            visible += [*sorted(scope.names), *scope.definition.imports]
            scope = scope.parent
        raise BuildError(f"{reference.where}: {unknown_name(kind, name, [*visible, *sorted(scope.names)])}")

    def resolve(self, reference: s.Reference, kind: str = "class") -> Member:
        """A class, or a constant in one, by its dotted name."""
        found = self.first(reference, kind)
        for part in reference.parts[1:]:
            if not isinstance(found.element, s.Class):
                raise unsupported(f"a class inside the component '{found.name}'", reference.where)
            found = found.namespace.require(part.name, kind, reference.where)
        if kind != "name" and not isinstance(found.element, s.Class):
            raise BuildError(
                f"{reference.where}: '{reference.name}' is a variable, where a {kind} is needed."
            )
        return found


class Instance:
    """A class with everything that it inherits. Its components are made when they are first used.

    ``storage`` says what they become: variables of the ``model``, the ``value`` that they are bound to, or
    ``cells`` of a function call.
    """

    def __init__(
        self,
        of: Member,
        modifier: Modifier,
        *,
        storage: str,
        path: str = "",
        parent: "Instance | None" = None,
        prefixes: frozenset[str] = frozenset(),
        frame: Any = None,
    ) -> None:
        assert isinstance(of.element, s.Class)
        self.of, self.kind, self.storage, self.path, self.parent = of, of.element.kind, storage, path, parent
        self.prefixes, self.frame = prefixes, frame
        self.library: Library = of.scope.instance.library
        self.members: dict[str, Member] = {}
        self.scopes: list[Scope] = []
        #: For a type that comes down to a built-in one or an enumeration: that class, and the array sizes.
        self.primitive: Member | None = None
        self.dimensions: list[tuple[s.Expression, Scope]] = []
        self.attributes = NONE
        self._stored: dict[str, tuple[Scope, Modifier]] = {}
        self._add_class(of, modifier, False, ())
        if self.primitive is None:
            self._check_modified(modifier, self.scopes[0].names)

    @classmethod
    def top_of(cls, library: Library) -> "Instance":
        top = cls.__new__(cls)
        top.library = library
        library.top.elements += _BUILT_IN
        anchor = Scope(library.top, top, None)
        top.__init__(Member(library.top, anchor, top, NONE, frozenset()), NONE, storage="value")  # type: ignore[misc]
        top.scopes[0].parent = None
        return top

    def _check_modified(self, modifier: Modifier, names: set[str]) -> None:
        for name in modifier.members.keys() - names:
            error = unknown_name("parameter or component", name, sorted(names), where=self.of.full_name)
            raise BuildError(f"{modifier.members[name].where}: {error}")

    def _add_class(
        self, of: Member, modifier: Modifier, protected: bool, derived: tuple[s.Class, ...]
    ) -> Scope:
        definition = of.element
        assert isinstance(definition, s.Class)
        if definition in derived:
            raise BuildError(
                f"{definition.where}: {definition.name} extends itself. Remove that extends clause."
            )
        if "expandable" in definition.prefixes or (
            "operator" in definition.prefixes and self.storage == "model"
        ):
            raise unsupported(
                f"expandable connectors and operator records, such as {definition.name}", definition.where
            )
        modifier = merged(modifier, of.modifier, definition.name)
        scope = Scope(definition, self, of.scope)
        self.scopes.append(scope)
        self.prefixes |= definition.prefixes & {"input", "output", "flow", "operator"}
        self.dimensions += [(size, of.scope) for size in definition.dimensions]
        if definition in _BUILT_IN or definition.literals is not None:
            self.primitive, self.attributes = of, modifier
        for name in self.library.stored_names(definition):
            scope.names.add(name)
            self._stored.setdefault(name, (scope, modifier.member(name)))
        # Classes come first, because a base class may be one of them.
        replaced = [
            e for e in definition.elements if not isinstance(e, s.Extends) and "redeclare" in e.prefixes
        ]
        for nested in definition.elements:
            if isinstance(nested, s.Class):
                self._add_member(nested, scope, modifier, protected)
        for element in replaced:
            own = Modifier(redeclaration=redeclaration_of(element, scope), where=element.where)
            modifier = replace(
                modifier,
                members=modifier.members
                | {element.name: merged(modifier.member(element.name), own, element.name)},
            )
        if definition.extends_inherited is not None:
            if of.original is None:
                raise unsupported(f"'{definition.kind} extends' without redeclare", definition.where)
            self._extend(
                of.original, definition.extends_inherited, scope, modifier, protected, (*derived, definition)
            )
        for clause in definition.elements:
            if isinstance(clause, s.Extends):
                # A short definition opens no scope: in `type A = B(x = x)` the second x is outside.
                base = (of.scope if definition.is_short else scope).resolve(clause.base)
                self._extend(
                    base,
                    clause.modification,
                    scope,
                    modifier,
                    protected or clause.protected,
                    (*derived, definition),
                )
            elif isinstance(clause, s.Component):
                self._add_member(clause, scope, modifier, protected)
        return scope

    def _extend(
        self,
        base: Member,
        modification: s.Modification,
        scope: Scope,
        modifier: Modifier,
        protected: bool,
        derived: tuple[s.Class, ...],
    ) -> None:
        definition = scope.definition
        written_in = scope.parent if definition.is_short and scope.parent else scope
        own = modifier_of(modification, written_in, definition.where)
        inherited = self._add_class(base, merged(modifier, own, definition.name), protected, derived)
        scope.names |= inherited.names
        if self.primitive is None:
            self._check_modified(own, inherited.names)

    def _add_member(
        self, element: s.Component | s.Class, scope: Scope, outer: Modifier, protected: bool
    ) -> None:
        name = element.name
        if name in self.members and self.members[name].scope is scope and "redeclare" not in element.prefixes:
            raise BuildError(f"{element.where}: '{name}' is declared twice. Remove or rename one.")
        scope.names.add(name)
        if "redeclare" in element.prefixes or name in self.members:
            return
        prefixes = element.prefixes | ({"protected"} if protected else set())
        modifier = outer.member(name)
        own = replace(redeclaration_of(element, scope).modifier, final="final" in prefixes)
        constraint = modifier_of(element.constraint, scope, element.where)
        member = Member(
            element,
            scope,
            self,
            merged(replace(modifier, redeclaration=None), merged(own, constraint, name), name),
            prefixes,
        )
        if (new := modifier.redeclaration) is not None:
            kept = (
                constraint
                if element.constraint is not None
                else own
                if isinstance(element, s.Component)
                else NONE
            )
            modifier = replace(
                merged(modifier, replace(kept, final=own.final), name) if kept else modifier,
                redeclaration=None,
            )
            modifier = modifier if kept else merged(modifier, new.modifier, name)
            prefixes = new.element.prefixes | (prefixes - {"final", "replaceable"})
            member = Member(new.element, new.scope, self, modifier, prefixes, replace(member, modifier=NONE))
        self.members[name] = member

    def load_stored(self, name: str) -> None:
        if name not in self._stored:
            raise BuildError(
                f"'{name}' is redeclared in {self.of.full_name}, but not inherited. Remove redeclare."
            )
        scope, modifier = self._stored[name]
        found = self.library.stored_class(scope.definition, name)
        assert found is not None
        self._add_member(found, scope, Modifier(members={name: modifier}), False)

    def find(self, name: str) -> Member | None:
        return self.scopes[0].own(name)

    def require(self, name: str, kind: str, where: str) -> Member:
        if (found := self.find(name)) is None:
            names = sorted(self.scopes[0].names)
            raise BuildError(
                f"{where}: {unknown_name(kind, name, names, where=self.path or self.of.full_name)}"
            )
        return found

    def components(self) -> Iterator[Member]:
        return (member for member in list(self.members.values()) if isinstance(member.element, s.Component))

    def distinct_scopes(self) -> list[Scope]:
        """A class that is inherited along two paths counts once."""
        return list({scope.definition: scope for scope in reversed(self.scopes)}.values())
