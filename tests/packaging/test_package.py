"""The Debian package, unpacked away from the build: what it holds, and that it runs from there."""

import gzip
import os
import re
import subprocess
from pathlib import Path

import pytest

from harness.programs import BUILD, RD6CTL
from harness.waiting import wait_until

APP_ID = "org.rd6setup.RD6Setup"
PROGRAMS = ["rd6-setup", "rd6ctl", "rd6-sim"]


def run(*command, **variables):
    environment = {"PATH": "/usr/bin:/bin", "LC_ALL": "C.UTF-8", **variables}
    result = subprocess.run(command, env=environment, capture_output=True, encoding="utf8", cwd="/")
    assert result.returncode == 0, result
    return result.stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    script = BUILD.parent / "build-aux/deb"
    build = str(Path(RD6CTL).parents[2])
    return run(script, tmp_path_factory.mktemp("deb"), BUILD_DIR=build).strip()


@pytest.fixture(scope="module")
def usr(package, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    run("dpkg-deb", "--extract", package, root)
    # What the system's triggers do on installation.
    run("glib-compile-schemas", "--strict", root / "usr/share/glib-2.0/schemas")
    run("update-mime-database", root / "usr/share/mime")
    run("update-desktop-database", root / "usr/share/applications")
    return root / "usr"


def test_package_depends_on_its_libraries(package):
    names = re.findall(r"(?:^|, )([^ ,\n]+)", run("dpkg-deb", "--field", package, "Depends"))
    for library in ("libgtk-4-", "libadwaita-1-", "libmodbus", "libserialport", "librsvg2-common"):
        assert any(name.startswith(library) for name in names), names
    assert not any(name.endswith("-dev") for name in names)


def test_lintian_finds_no_error(package):
    run("lintian", "--fail-on", "error", package)


def test_package_names_no_person_and_has_one_version(package, usr):
    assert run("dpkg-deb", "--field", package, "Maintainer").endswith(".invalid>\n")
    version = run("dpkg-deb", "--field", package, "Version").strip()
    changelog = gzip.decompress((usr / "share/doc/rd6-setup/changelog.gz").read_bytes()).decode()
    assert changelog.startswith(f"rd6-setup ({version}) ")
    assert run(usr / "bin/rd6ctl", "--version") == f"rd6ctl {version}\n"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_link_in_the_manual_leads_somewhere(usr):
    links = [
        (page, *link)
        for page in (usr / "share/doc/rd6-setup").rglob("*.md")
        for link in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    dead = []
    for page, name, anchor in links:
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            dead.append(f"{page.name}: {name}#{anchor}")
    assert links and dead == []


def test_desktop_file_and_appstream_data_are_valid(usr):
    assert run("desktop-file-validate", usr / f"share/applications/{APP_ID}.desktop") == ""
    run("appstreamcli", "validate", "--no-net", usr / f"share/metainfo/{APP_ID}.metainfo.xml")
    run("xmllint", "--noout", usr / f"share/icons/hicolor/scalable/apps/{APP_ID}.svg")


@pytest.mark.parametrize("ending, kind", [("prg", "program"), ("rd6", "parameters")])
def test_a_double_click_opens_our_files(usr, tmp_path, ending, kind):
    system = {"XDG_DATA_DIRS": f"{usr}/share", "HOME": tmp_path, "PATH": f"{usr}/bin:/usr/bin"}
    example = next(usr.glob(f"share/rd6-setup/examples/*.{ending}"))
    media_type = f"application/x-rd6-{kind}"
    assert media_type in run("gio", "info", "-a", "standard::content-type", example, **system)
    assert f"{APP_ID}.desktop" in run("gio", "mime", media_type, **system)


@pytest.mark.parametrize("program", PROGRAMS)
def test_man_page_is_valid_and_has_every_command_and_option(usr, program):
    page = usr / f"share/man/man1/{program}.1.gz"
    run("mandoc", "-T", "lint", "-W", "warning", page)
    text = " ".join(re.sub(".\b", "", run("mandoc", "-T", "ascii", page)).split())
    help_text = run(usr / "bin" / program, "--help")
    words = re.findall(r"^  (?:-h, )?(--[a-z-]+)", help_text, re.MULTILINE)
    if program == "rd6ctl":
        words += re.findall(r"^  ([a-z]+(?: [a-z]+)?)", help_text, re.MULTILINE)
    assert len(words) > 3
    assert [word for word in words if word not in text] == []


@pytest.mark.parametrize(
    "line, expected",
    [
        ("rd6ctl --demo st", ["status", "stop"]),
        ("rd6ctl program ", ["check", "import", "run"]),
        ("rd6ctl program run --cy", ["--cycles"]),
        ("rd6ctl set work", ["work-speed="]),
        ("rd6ctl --parity o", ["odd"]),
        ("rd6ctl --protocol m", ["modbus"]),
        ("rd6-setup --page sc", ["scope"]),
        ("rd6-sim --lin", ["--link"]),
    ],
)
def test_bash_completes(usr, line, expected):
    words = line.split(" ")
    script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _rd6 "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    completion = usr / "share/bash-completion/completions" / words[0]
    found = run("bash", "-c", script, completion, *words, PATH=f"{usr}/bin:/usr/bin:/bin")
    assert found.split() == expected


def test_rd6ctl_speaks_italian_without_that_locale(usr):
    assert "Posizione" in run(usr / "bin/rd6ctl", "--demo", "status", LC_ALL="it_IT.UTF-8")
    assert '"position"' in run(usr / "bin/rd6ctl", "--demo", "--json", "status", LANGUAGE="it")


def test_window_opens_on_the_demo(usr, tmp_path):
    server = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as xvfb:
        system = {
            "DISPLAY": f":{int(xvfb.stdout.readline())}",
            "HOME": str(tmp_path),
            "PATH": os.defpath,
            "GSK_RENDERER": "cairo",
            "GTK_A11Y": "none",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "G_DEBUG": "fatal-criticals",
        }
        search = ["xdotool", "search", "--onlyvisible", "--name", "RD6 Setup"]
        window = subprocess.Popen([usr / "bin/rd6-setup", "--demo"], env=system, cwd="/")
        try:
            wait_until(lambda: subprocess.run(search, env=system, capture_output=True).stdout, "it")
            assert window.poll() is None
        finally:
            window.terminate()
            window.wait()
            xvfb.terminate()
