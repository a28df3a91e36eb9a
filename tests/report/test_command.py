"""rd6ctl report against pymodbus, read back with Python's HTML parser."""

from html.parser import HTMLParser

TYPED = "</title><script src=\"//x\">alert('&amp; 100%s è')</script>"


class Report(HTMLParser):
    """The elements, the table rows, the labelled values and the text of a report."""

    def __init__(self, path):
        super().__init__()
        self.elements, self.rows, self.facts, self.texts = [], [], {}, []
        self._open = []
        self._label = ""
        self.source = path.read_bytes().decode("utf-8")
        self.feed(self.source)
        assert self._open == []

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))
        if tag not in ("meta", "br"):
            self._open.append(tag)
        if tag == "tr":
            self.rows.append([])
        if tag == "td":
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        assert self._open.pop() == tag

    def handle_data(self, data):
        inside = self._open[-1] if self._open else None
        self.texts.append(data)
        if inside == "td":
            self.rows[-1][-1] += data
        elif inside == "dt":
            self._label = data
        elif inside == "dd":
            self.facts[self._label] = data


def test_the_report_tells_what_the_unit_holds_and_writes_nothing(rd6ctl, peer, tmp_path):
    path = tmp_path / "report.html"
    rd6ctl.on(peer).ok("set", "work-speed=1200", "positive-delta=70000")
    writes = peer.writes()

    assert rd6ctl.on(peer).json("report", path) == {"file": str(path)}

    report = Report(path)
    assert peer.writes() == writes
    assert ["Work speed", "1200", "rpm", "2000", "changed"] in report.rows
    assert ["Jog speed", "2000", "rpm", "2000", ""] in report.rows
    assert report.facts["Model"] == "RD6 Profibus"
    assert report.facts["Limit switch +"] == "70000 pulses"
    assert report.facts["Limit switch −"] == "-134213631 pulses"
    assert ["0B", "38", "Work speed", "1200", "04 B0"] in report.rows
    assert "independent of Lika" in report.source
    assert "Simulation" not in report.source


def test_typed_text_stays_text_in_a_file_that_needs_nothing_else(rd6ctl, tmp_path):
    path = tmp_path / "report.html"
    notes = f"first\n  second {TYPED}"
    rd6ctl.ok("--demo", "report", path, "--machine", TYPED, "--axis", "caf\udce9",
              "--technician", TYPED, "--notes", notes)

    report = Report(path)
    assert report.facts["Machine"] == report.facts["Technician"] == TYPED
    assert report.facts["Axis"] == "caf\ufffd"
    assert notes in report.texts
    assert ("html", {"lang": "en"}) in report.elements
    assert not {tag for tag, _ in report.elements} & {"script", "link", "img", "iframe"}
    assert not {name for _, attrs in report.elements for name in attrs} & {"src", "href"}
    assert "url(" not in report.source
    assert "Simulation: no real unit" in report.source


def test_a_file_that_cannot_be_written_is_refused_before_the_port(rd6ctl, peer, tmp_path):
    assert "missing" in rd6ctl.on(peer).fails(2, "report", tmp_path / "missing" / "report.html")
    assert peer.frames == []


def test_another_device_leaves_the_old_report_whole(rd6ctl, start_peer, tmp_path):
    path = tmp_path / "reports" / "report.html"
    path.parent.mkdir()
    path.write_text("old")

    rd6ctl.on(start_peer(model="other")).fails(1, "report", path)

    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_an_unconfirmed_unit_is_marked(rd6ctl, start_peer, tmp_path):
    path = tmp_path / "report.html"

    rd6ctl.on(start_peer(model="rd5")).ok("report", path)
    assert "not confirmed to be the model RD6" in path.read_text()

    rd6ctl.on(start_peer()).ok("report", path)
    assert "not confirmed" not in path.read_text()
