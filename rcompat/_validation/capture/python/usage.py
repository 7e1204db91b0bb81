"""Telling from a port's source that it takes only the p-value of `fisher_exact`.

That function always works out the sample odds ratio too, which is not R's estimate. Where neither
script wants an estimate, this must not fail the port.
"""

import ast
from collections.abc import Iterator


def _is_p_value(node: ast.AST | None) -> bool:
    """Whether this takes the p-value from the expression inside it."""
    if isinstance(node, ast.Subscript):
        return ast.unparse(node.slice) in ("1", "-1")
    return isinstance(node, ast.Attribute) and node.attr == "pvalue"


def _parsed(sources: dict[int | None, str]) -> Iterator[tuple[int | None, ast.AST]]:
    for cell, source in sources.items():
        lines = ("" if line.startswith(("%", "!")) else line for line in source.split("\n"))
        yield cell, ast.parse("\n".join(lines))


def takers_of_p_values(sources: dict[int | None, str]) -> set[tuple[int | None, int]]:
    """The cell and line of each such call. `sources` has the code of each cell, or of the file."""
    try:
        nodes = [(cell, node) for cell, tree in _parsed(sources) for node in ast.walk(tree)]
    except (SyntaxError, ValueError):
        return set()
    parents = {child: node for _, node in nodes for child in ast.iter_child_nodes(node)}
    reads = [node for _, node in nodes if isinstance(node, ast.Name)]
    reads = [name for name in reads if isinstance(name.ctx, ast.Load)]

    def takes_p_value(call: ast.Call) -> bool:
        parent = parents[call]
        if not isinstance(parent, ast.Assign) or len(parent.targets) > 1:
            return _is_p_value(parent)
        (target,) = parent.targets
        if isinstance(target, ast.Name):
            uses = [parents[name] for name in reads if name.id == target.id]
            return bool(uses) and all(map(_is_p_value, uses))
        first = target.elts[0] if isinstance(target, ast.Tuple) else None
        return isinstance(first, ast.Name) and all(name.id != first.id for name in reads)

    calls = [
        ((cell, node.lineno), takes_p_value(node))
        for cell, node in nodes
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("fisher_exact")
    ]
    return {place for place, _ in calls} - {place for place, is_only in calls if not is_only}
