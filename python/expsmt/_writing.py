"""Writes Z3's terms as SMT-LIB with the same meaning.

Z3's own printer lets different things share a name, and prints terms that it has rewritten.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import z3

from . import _operators as operators
from ._declarations import Declarations, Level, domain, quoted
from ._operators import Pieces, application
from ._terms import BITWISE_AND, Definitions, Steps, Unsupported, cycles, run

# A term of up to so many characters is repeated, and a longer one gets a name.
SHORT = 100
# The name and the sort of each bound variable, innermost last.
Variables = Sequence[tuple[str, str]]
Scope = list[tuple[str, str]]
NEUTRAL = {"and": "true", "or": "false"}


class Undefinable(Unsupported):
    """A recursive function got a name but no definition, so there can be no second attempt."""


class Node:
    """A term of Z3, as far as its text needs it."""

    __slots__ = (
        *("ast", "children", "free", "height", "length"),
        *("level", "pieces", "variables", "written"),
    )

    def __init__(
        self, ast: Any, pieces: Pieces, variables: Variables, children: Sequence[Node], level: int
    ) -> None:
        self.ast, self.pieces, self.variables = ast, pieces, variables
        self.children, self.level = children, level
        length, height, free = sum(map(len, pieces)), 0, 0
        for child in children:
            length += child.length
            free |= child.free
            if child.height >= height:
                height = child.height + 1
        self.length: int = min(length, SHORT + 1)
        self.height: int = height
        # Bit i is set if `Var(i)` is free in it.
        self.free: int = free >> len(variables)
        self.written = False


class Writer:
    """Adds commands to a script with levels. A subterm that it has written is not written anew."""

    def __init__(self, context: z3.Context) -> None:
        self.declarations = Declarations()
        self.levels = self.declarations.levels
        # Nothing can be added to the levels below this one any more.
        self.floor = 0
        self._context, self._definitions = context, Definitions()
        # These two are by address, which is cheaper to get than a number.
        self._nodes: dict[int, Node] = {}
        self._heads: dict[int, str] = {}
        # Z3 would reuse the address of a term that nobody holds.
        self._held: dict[int, z3.ExprRef] = {}
        self._macros: dict[Node, str] = {}
        # A macro cannot come before the recursive function that it calls.
        self._may_define = True

    def push(self) -> None:
        self.levels.append(Level(["(push)\n"]))

    def add(self, formula: z3.BoolRef, label: str | None = None) -> None:
        text = self.term(formula)
        labelled = f"(! {text} :named {label})" if label else text
        self.levels[-1].commands.append(f"(assert {labelled})\n")

    def term(self, term: z3.ExprRef) -> str:
        """Its text. What that refers to is added to the script."""
        return self._text(self._supported(term), [])

    def _supported(self, term: z3.ExprRef) -> Node:
        try:
            return self._node(term)
        except Undefinable:
            raise
        except Unsupported:
            # That removes, for one, a lambda or a union of sets that is only applied.
            return self._node(z3.simplify(term))

    def _node(self, term: z3.ExprRef) -> Node:
        """It calls Z3's C interface, which is several times as fast as the Python objects."""
        context, nodes, level = self._context.ref(), self._nodes, self.levels[-1]
        level.enter(self._held, term.ast.value, term)
        pending: list[tuple[Any, int, list[Any] | None]] = [(term.ast, 0, None)]
        while pending:
            ast, kind, parts = pending.pop()
            if ast.value in nodes:
                continue
            if parts is None:
                kind = z3.Z3_get_ast_kind(context, ast)
                if parts := self._parts(ast, kind):
                    pending.append((ast, kind, parts))
                    pending += [(it, 0, None) for it in parts[::-1] if it.value not in nodes]
                    continue
            pieces, variables = self._shape(ast, kind, len(parts))
            children = [nodes[it.value] for it in parts]
            node = Node(ast, pieces, variables, children, len(self.levels) - 1)
            if kind == z3.Z3_VAR_AST:
                node.free, node.length = 1 << z3.Z3_get_index_value(context, ast), 1
            level.enter(nodes, ast.value, node)
        return nodes[term.ast.value]

    def _parts(self, ast: Any, kind: int) -> list[Any]:
        context = self._context.ref()
        if kind == z3.Z3_APP_AST:
            count = z3.Z3_get_app_num_args(context, ast)
            return [z3.Z3_get_app_arg(context, ast, at) for at in range(count)]
        if kind != z3.Z3_QUANTIFIER_AST:
            return []
        return [z3.Z3_get_quantifier_body(context, ast), *itertools.chain(*self._patterns(ast))]

    def _patterns(self, ast: Any) -> Iterable[list[Any]]:
        context = self._context.ref()
        for at in range(z3.Z3_get_quantifier_num_patterns(context, ast)):
            pattern = z3.Z3_get_quantifier_pattern_ast(context, ast, at)
            count = z3.Z3_get_pattern_num_terms(context, pattern)
            yield [z3.Z3_get_pattern(context, pattern, it) for it in range(count)]

    def _shape(self, ast: Any, kind: int, count: int) -> tuple[Pieces, Variables]:
        """The text around the `count` parts of a term, and the variables that it binds."""
        context = self._context.ref()
        if kind == z3.Z3_VAR_AST:
            return (), ()
        if kind == z3.Z3_QUANTIFIER_AST:
            return self._quantifier(z3.QuantifierRef(ast, self._context))
        function = z3.Z3_get_app_decl(context, ast)
        if (head := self._heads.get(function.value)) is None:
            spelled = self._application(ast, z3.FuncDeclRef(function, self._context))
            if not isinstance(spelled, str):
                return spelled, ()
            self.levels[-1].enter(self._heads, function.value, head := spelled)
        return application(head if count else NEUTRAL.get(head, head), count), ()

    def _quantifier(self, term: z3.QuantifierRef) -> tuple[Pieces, Variables]:
        if term.is_lambda():
            raise Unsupported("higher-order functions (`lambda`)")
        names = self.declarations
        variables = [
            (quoted(names.fresh(str(term.var_name(at)))), names.sort(term.var_sort(at)))
            for at in range(term.num_vars())
        ]
        head = f"({'forall' if term.is_forall() else 'exists'} {_sorted_list(variables)} "
        between: list[str] = []
        for pattern in self._patterns(term.ast):
            between += [") :pattern (" if between else " :pattern (", *[" "] * (len(pattern) - 1)]
        return [f"{head}(! ", *between, ")))"] if between else [head, ")"], variables

    def _application(self, ast: Any, function: z3.FuncDeclRef) -> str | list[str]:
        """The head that all applications of its function have, or else the pieces of this one."""
        names, kind = self.declarations, function.kind()
        if kind == z3.Z3_OP_UNINTERPRETED:
            return names.symbol(function)
        if kind in (z3.Z3_OP_ANUM, z3.Z3_OP_BNUM):
            digits = z3.Z3_get_numeral_string(self._context.ref(), ast)
            return [operators.numeral(digits, names.sort(function.range()))]
        if kind == z3.Z3_OP_RECURSIVE:
            if function.name() == BITWISE_AND:
                return "piand"
            self._define(function)
            return names.symbol(function)
        if kind == z3.Z3_OP_DT_CONSTRUCTOR:
            return names.member(function, function.range())
        if kind == z3.Z3_OP_DT_ACCESSOR:
            return names.member(function, function.domain(0))
        if kind in (z3.Z3_OP_DT_IS, z3.Z3_OP_DT_RECOGNISER):
            constructor = z3.Z3_get_decl_func_decl_parameter(self._context.ref(), function.ast, 0)
            tested = z3.FuncDeclRef(constructor, self._context)
            return f"(_ is {names.member(tested, function.domain(0))})"
        if kind == z3.Z3_OP_CONST_ARRAY:
            return f"(as const {names.sort(function.range())})"
        term = z3.z3._to_expr_ref(ast, self._context)
        if kind == z3.Z3_OP_POWER:
            return [*operators.power(term)]
        if kind == z3.Z3_OP_LABEL:
            return ["", ""]
        if z3.is_string_value(term):
            return [operators.string(term)]
        name = function.name()
        if name in operators.COUNTS:
            return [*operators.count(name, term)]
        if name in operators.ON_WORDS:
            return [*operators.on_words(name, term)]
        if name in operators.FLOAT_LITERALS:
            return [term.sexpr()]
        names.sort(function.range())
        return operators.indexed(name, function)

    def _define(self, function: z3.FuncDeclRef) -> None:
        """Defines a recursive function and those that it calls, unless they have names."""
        names = self.declarations
        if names.spelling(function):
            return
        callees = self._definitions.callees
        for group in cycles(function, lambda it: (f for f in callees(it) if not names.spelling(f))):
            try:
                self._define_together(group)
            except Unsupported as error:
                raise Undefinable(*error.args) from None

    def _define_together(self, group: list[z3.FuncDeclRef]) -> None:
        names, heads, bodies = self.declarations, [], []
        for function, name in [(it, names.name(it)) for it in group]:
            parameters = [(names.fresh("x"), names.sort(sort)) for sort in domain(function)]
            heads.append(f"{name} {_sorted_list(parameters)} {names.sort(function.range())}")
            body = self._supported(self._definitions.body(function))
            bodies.append(self._text(body, parameters[::-1], may_define=False))
        if len(group) == 1:
            command = f"(define-fun-rec {heads[0]} {bodies[0]})\n"
        else:
            command = f"(define-funs-rec (({') ('.join(heads)})) ({' '.join(bodies)}))\n"
        self.levels[-1].commands.append(command)

    def _text(self, root: Node, variables: Scope, *, may_define: bool = True) -> str:
        if root.free >> len(variables):
            raise Unsupported("a variable that nothing binds")
        self._may_define = may_define
        text: list[str] = []
        run(self._body(root, variables, text))
        return "".join(text)

    def _is_macro(self, node: Node) -> bool:
        """Whether a long term is wanted a second time, where no `let` for it can reach.

        The solver expands a macro with parameters at each use, so only a quantifier may have any.
        """
        if not self._may_define:
            return node in self._macros
        return node.written and node.length > SHORT and not (node.free and not node.variables)

    def _body(self, root: Node, variables: Scope, text: list[str]) -> Steps[None]:
        """Writes `root`, after a `let` for each long term that it has twice outside quantifiers."""
        uses, inner = {root: 1}, [root]
        # The text for the terms that are not spelled out in place.
        known: dict[Node, str] = {}
        for node in inner:
            if self._is_macro(node):
                known[node] = yield self._call(node, variables)
            elif not node.variables:
                for child in node.children:
                    if child.length > SHORT:
                        uses[child] = uses.get(child, 0) + 1
                        if uses[child] == 1:
                            inner.append(child)
        for node in inner:
            node.written = True
        shared = sorted((it for it in inner if uses[it] > 1 and it not in known), key=_height)
        layers = 0
        for _, layer in itertools.groupby(shared, key=_height):
            text.append("(let (")
            for node in layer:
                name = self.declarations.fresh("a")
                text.append(f"({name} ")
                yield self._spell(node, variables, known, text)
                text.append(")")
                known[node] = name
            text.append(") ")
            layers += 1
        yield self._spell(root, variables, known, text)
        text.append(")" * layers)

    def _spell(
        self, root: Node, variables: Scope, known: dict[Node, str], text: list[str]
    ) -> Steps[None]:
        pending: list[Node | str] = [root]
        while pending:
            node = pending.pop()
            if isinstance(node, str):
                text.append(node)
            elif node in known:
                text.append(known[node])
            elif not node.pieces:
                text.append(variables[-node.free.bit_length()][0])
            elif node.variables:
                variables += node.variables
                for piece, child in zip(node.pieces, node.children):
                    text.append(piece)
                    yield self._body(child, variables, text)
                text.append(node.pieces[-1])
                del variables[-len(node.variables) :]
            else:
                for at in range(len(node.children), 0, -1):
                    pending += node.pieces[at], node.children[at - 1]
                text.append(node.pieces[0])

    def _call(self, node: Node, variables: Scope) -> Steps[str]:
        """The use of a macro for `node`, which is defined if need be."""
        free = [-1 - at for at in range(node.free.bit_length()) if node.free >> at & 1]
        if node not in self._macros:
            own = variables[len(variables) - node.free.bit_length() :]
            text: list[str] = []
            node.written = False
            yield self._body(node, own, text)
            # On the lowest level that it can have, the next `pop` does not take it back.
            level, name = self.levels[max(node.level, self.floor)], self.declarations.fresh("t")
            parameters = _sorted_list(own[at] for at in free)
            sort = self.declarations.sort(z3.z3._to_expr_ref(node.ast, self._context).sort())
            level.commands.append(f"(define-fun {name} {parameters} {sort} {''.join(text)})\n")
            level.enter(self._macros, node, name)
        arguments = "".join(f" {variables[at][0]}" for at in free)
        return f"({self._macros[node]}{arguments})" if free else self._macros[node]


def _height(node: Node) -> int:
    return node.height


def _sorted_list(variables: Iterable[tuple[str, str]]) -> str:
    return f"({' '.join(f'({name} {sort})' for name, sort in variables)})"
