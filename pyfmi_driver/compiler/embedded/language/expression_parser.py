"""Parses expressions, and the equations and statements made of them."""

from collections.abc import Callable
from typing import TypeVar

from pyfmi_driver.compiler.embedded.language import syntax as s
from pyfmi_driver.compiler.embedded.language.tokens import END_OF_FILE, TokenStream

Item = TypeVar("Item")
_SUMS, _PRODUCTS = ("+", "-", ".+", ".-"), ("*", "/", ".*", "./")
_RELATIONS = ("<", "<=", ">", ">=", "==", "<>")
_SECTION_ENDS = frozenset(
    (
        "end",
        "else",
        "elseif",
        "elsewhen",
        "equation",
        "algorithm",
        "public",
        "protected",
        "external",
        "annotation",
        END_OF_FILE,
    )
)


class ExpressionParser(TokenStream):
    def listed(self, item: Callable[[], Item], closer: str | None = None) -> tuple[Item, ...]:
        """Items between commas, up to and including ``closer``."""
        if closer and self.accept(closer):
            return ()
        items = [item()]
        while self.accept(","):
            items.append(item())
        if closer:
            self.expect(closer)
        return tuple(items)

    def expression(self) -> s.Expression:
        if self.accept("if"):
            return self._conditional()
        first = self._chain(("or",), self._conjunction)
        if not self.accept(":"):
            return first
        second = self._chain(("or",), self._conjunction)
        if self.accept(":"):
            return s.Range(first, second, self._chain(("or",), self._conjunction))
        return s.Range(first, None, second)

    def _conditional(self) -> s.Expression:
        condition = self.expression()
        self.expect("then")
        then = self.expression()
        if self.accept("elseif"):
            return s.Conditional(condition, then, self._conditional())
        self.expect("else")
        return s.Conditional(condition, then, self.expression())

    def _chain(
        self,
        operators: tuple[str, ...],
        operand: Callable[[], s.Expression],
        first: s.Expression | None = None,
    ) -> s.Expression:
        result = first or operand()
        while operator := self.accept(*operators):
            result = s.Operation(operator, (result, operand()))
        return result

    def _conjunction(self) -> s.Expression:
        return self._chain(("and",), self._relation)

    def _relation(self) -> s.Expression:
        if self.accept("not"):
            return s.Operation("not", (self._relation(),))
        left = self._sum()
        operator = self.accept(*_RELATIONS)
        return s.Operation(operator, (left, self._sum())) if operator else left

    def _sum(self) -> s.Expression:
        sign = self.accept(*_SUMS)
        first = self._product()
        return self._chain(_SUMS, self._product, s.Operation("-", (first,)) if sign in ("-", ".-") else first)

    def _product(self) -> s.Expression:
        return self._chain(_PRODUCTS, self._power)

    def _power(self) -> s.Expression:
        base = self._primary()
        operator = self.accept("^", ".^")
        return s.Operation(operator, (base, self._primary())) if operator else base

    def _primary(self) -> s.Expression:
        kind = self.kind()
        if kind == "number":
            text = self.take()
            return s.Literal(int(text) if text.isdigit() else float(text))
        if kind == "string":
            return s.Literal(self.string())
        if kind in ("true", "false"):
            return s.Literal(self.take() == "true")
        if kind in ("name", ".", "der", "initial", "pure", "connect"):
            where = self.where
            name = self.reference() if kind in ("name", ".") else s.Reference((s.Part(self.take()),), where)
            return self._fields_of(self.call(name)) if self.kind() == "(" else name
        if self.accept("end"):
            return s.Keyword("end")
        if self.accept("("):
            items = self.listed(lambda: None if self.kind() in (",", ")") else self.expression(), ")")
            inner = items[0] if len(items) == 1 and items[0] is not None else s.Tuple(items)
            return s.Subscripted(inner, self.subscripts()) if self.kind() == "[" else inner
        if self.accept("{"):
            elements = self.listed(self._argument, "}")
            return elements[0] if elements and isinstance(elements[0], s.Comprehension) else s.Array(elements)
        if not self.accept("["):
            self.fail("a value in brackets, as in a*(-b)," if kind in _SUMS else "an expression")
        rows = [self.listed(self.expression)]
        while self.accept(";"):
            rows.append(self.listed(self.expression))
        self.expect("]")
        return s.Matrix(tuple(rows))

    def _fields_of(self, value: s.Expression) -> s.Expression:
        while self.kind() == "." and self.kind(1) == "name":
            self.take()
            value = s.Field(value, s.Part(self.take(), self.subscripts()))
        return value

    def subscripts(self) -> tuple[s.Expression, ...]:
        if not self.accept("["):
            return ()
        return self.listed(lambda: s.COLON if self.accept(":") else self.expression(), "]")

    def reference(self, *, subscripted: bool = True) -> s.Reference:
        where, is_global, parts = self.where, bool(self.accept(".")), []
        while True:
            parts.append(s.Part(self.expect("name"), self.subscripts() if subscripted else ()))
            if self.kind() != "." or self.kind(1) != "name":
                return s.Reference(tuple(parts), where, is_global)
            self.take()

    def _argument(self) -> s.Expression:
        if self.accept("function"):
            self.call(self.reference())
            return s.Keyword("function")
        value = self.expression()
        if self.accept("for"):
            return s.Comprehension(value, self.listed(self._index))
        # Braces around a comprehension nested in a list are a dimension of their own.
        return s.Subscripted(value, ()) if isinstance(value, s.Comprehension) else value

    def _index(self) -> s.Index:
        return s.Index(self.expect("name"), self.expression() if self.accept("in") else None)

    def call(self, function: s.Reference) -> s.Call:
        def entry() -> tuple[str, s.Expression]:
            name = (self.take(), self.take())[0] if self.kind() == "name" and self.kind(1) == "=" else ""
            return name, self._argument()

        self.expect("(")
        entries = self.listed(entry, ")")
        return s.Call(
            function, tuple(value for name, value in entries if not name), tuple(e for e in entries if e[0])
        )

    def description(self) -> str:
        text = self.string() if self.kind() == "string" else ""
        while self.kind() == "+" and self.kind(1) == "string":
            self.take()
            text += self.string()
        return text

    def annotation(self) -> s.Modification:
        raise NotImplementedError

    def clauses(self, *, assignments: bool) -> tuple[s.Clause, ...]:
        """The equations, or the statements, up to the end of their section or block."""
        found = []
        while self.kind() not in _SECTION_ENDS and (self.kind() != "initial" or self.kind(1) == "("):
            found.append(self._clause(assignments))
            self.description()
            self.annotation()
            self.expect(";")
        return tuple(found)

    def _clause(self, assignments: bool) -> s.Clause:
        where = self.where
        if word := self.accept("if", "when", *(("while",) if assignments else ())):
            return self._branches(word, where, assignments)
        if self.accept("for"):
            indices = self.listed(self._index)
            self.expect("loop")
            body = self.clauses(assignments=assignments)
            self._close("for")
            return s.ForLoop(indices, body, where)
        if assignments and (word := self.accept("break", "return")):
            return s.Jump(word, where)
        left = self.expression()
        if isinstance(left, s.Call) and self.kind() not in ("=", ":="):
            return s.Invocation(left, where)
        self.expect(":=" if assignments else "=")
        return s.Equality(left, self.expression(), where)

    def _branches(self, word: str, where: str, assignments: bool) -> s.Branches:
        branches: list[tuple[s.Expression, tuple[s.Clause, ...]]] = []
        while not branches or self.accept(f"else{word}"):
            condition = self.expression()
            self.expect("loop" if word == "while" else "then")
            branches.append((condition, self.clauses(assignments=assignments)))
        if word == "if" and self.accept("else"):
            branches.append((s.Literal(True), self.clauses(assignments=assignments)))
        self._close(word)
        return s.Branches(word, tuple(branches), where)

    def _close(self, word: str) -> None:
        if self.kind() != "end" or self.kind(1) != word:
            self.fail(f"'end {word}'")
        self.take()
        self.take()
