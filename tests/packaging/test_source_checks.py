"""The checks on the structure of src/ can fail: each is shown a small tree that breaks its rule."""

import subprocess

import pytest

from harness.programs import BUILD

SHARED_HEADER = {
    "base/private.h": "void first(void);\nvoid second(void);\n",
    "base/one.c": '#include "base/private.h"\nvoid first(void)\n{\n    second();\n}\n',
}


def second(body):
    return {"base/two.c": f'#include "base/private.h"\nvoid second(void)\n{{\n    {body}\n}}\n'}


def check(folder, files):
    for name, text in files.items():
        path = folder / "src" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    command = [BUILD.parent / "build-aux/check-includes", f"src/{next(iter(files))}"]
    result = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    return result.returncode, result.stdout


def test_files_that_share_a_header_and_call_one_way_pass(tmp_path):
    assert check(tmp_path, SHARED_HEADER | second('puts("first()"); /* first(); */')) == (0, "")


@pytest.mark.parametrize(
    "files, reason",
    [
        (SHARED_HEADER | second("first();"), "src/base/two.c uses first of base/one.c"),
        (SHARED_HEADER | second("call_later(first);"), "src/base/two.c uses first of base/one.c"),
        (
            {
                "base/a.h": "",
                "base/a-unix.c": '#include "base/b.h"\n',
                "base/b.h": '#include "base/c.h"\n',
                "base/c.h": "",
                "base/c.c": '#include "a.h"\n',
            },
            "src/base/c.c includes a.h",
        ),
        (
            {
                "base/list.c": "const int *const all[] = {&entry};\n",
                "base/item.c": "const int entry = 1;\nstatic const void *mine = all;\n",
            },
            "src/base/item.c uses all of base/list.c",
        ),
    ],
    ids=["call behind a shared header", "callback", "includes", "tables"],
)
def test_a_circle_fails_and_is_explained(tmp_path, files, reason):
    status, report = check(tmp_path, files)
    assert status == 1 and "circle" in report and reason in report


def test_a_folder_may_not_use_one_above_it(tmp_path):
    status, report = check(tmp_path, {"base/one.c": '#include "cli/cli.h"\n'})
    assert status == 1 and "src/base may not depend on cli" in report
