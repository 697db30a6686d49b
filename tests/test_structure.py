import ast
import subprocess
import sys
from pathlib import Path

import pytest
from importlinter.cli import lint_imports

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "bngc_dash"
# Importing these is meant to act: they start a process, or tell numba where to keep its kernels.
STARTERS = {"__main__.py", "wsgi.py", "worker.py", "web/jobs/preload.py", "method/__init__.py"}
SUBCLASS_HOOKS = {"__subclasses__", "__init_subclass__"}


def registrations(source):
    """Return the lines on which a module could add itself to something by being imported."""
    tree = ast.parse(source)
    found = [
        node
        for node in ast.walk(tree)
        if getattr(node, "attr", getattr(node, "name", None)) in SUBCLASS_HOOKS
    ]
    own = set()  # a module may build its own constants in steps
    run_on_import = list(tree.body)
    for node in run_on_import:
        match node:
            case ast.If(test=ast.Compare(left=ast.Name(id="__name__"))):
                pass
            case ast.Assign(targets=[ast.Name(name)]) | ast.AnnAssign(target=ast.Name(name)):
                own.add(name)
            case ast.AugAssign(ast.Name(name)) | ast.Subscript(ast.Name(name)) if name in own:
                pass
            case ast.FunctionDef() | ast.ClassDef():
                names = {ast.unparse(d).partition("(")[0]: d for d in node.decorator_list}
                found += [d for name, d in names.items() if "register" in name]
                run_on_import += node.body if isinstance(node, ast.ClassDef) else []
            case ast.Expr(value=ast.Call()) | ast.AugAssign():
                found.append(node)
            case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                found.append(node)
            case _:
                run_on_import += ast.iter_child_nodes(node)
    return [node.lineno for node in found]


def test_imports_run_one_way(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert lint_imports(no_cache=True) == 0


def test_nothing_registers_itself_by_being_imported():
    files = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.py")}
    found = {
        name: registrations(files[name].read_text("utf-8")) for name in files.keys() - STARTERS
    }
    assert found and not {name: lines for name, lines in found.items() if lines}


@pytest.mark.parametrize(
    "source",
    [
        "KINDS['mine'] = Mine",
        "KINDS += [Mine]",
        "for kind in mine: KINDS.append(kind)",
        "other.kind = Mine",
        "@kinds.register('mine')\nclass Mine: ...",
        "class Kind:\n def __init_subclass__(cls): ...",
        "def kinds(): return Kind.__subclasses__()",
    ],
)
def test_each_way_of_registering_is_noticed(source):
    assert registrations(source)


def test_help_loads_nothing_slow():
    command = [sys.executable, "-X", "importtime", "-m", "bngc_dash", "run", "--help"]
    done = subprocess.run(command, capture_output=True, cwd=ROOT, check=True)
    loaded = {line.rpartition(b"|")[2].strip() for line in done.stderr.splitlines()}
    assert b"--lambda" in done.stdout and b"argparse" in loaded
    assert not loaded & {b"numba", b"numpy", b"pandas", b"dash"}
