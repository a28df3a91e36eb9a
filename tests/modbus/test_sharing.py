"""Sharing the line or the port, with pymodbus as the unit and no code of our simulator."""

import os
import signal
import subprocess

from peers.frames import seal
from peers.relay import FAULTS

PLC_READ = seal(bytes([1, 4, 0, 2, 0, 2]))


def test_another_masters_requests_are_named(rd6ctl, relay, tmp_path):
    relay.usual = lambda request, forward: [forward(request) + PLC_READ + forward(PLC_READ)]
    log = tmp_path / "line.log"
    result = rd6ctl.on(relay).ok("--log", log, "watch", "--json", "--count=5")
    assert "Another master" in result.err and "two units" not in result.err
    assert "\tother-master\t01 04 00 02 00 02 D0 0B\t" in log.read_text()


def test_a_second_unit_is_named(rd6ctl, relay):
    relay.usual = lambda request, forward: [forward(request) * 2]
    assert "two units" in rd6ctl.on(relay).ok("watch", "--json", "--count=5").err


def test_scan_names_the_node_whose_replies_are_damaged(rd6ctl, relay):
    relay.usual = FAULTS["bad-crc"]
    scan = rd6ctl.on(relay).start("--json", "scan")
    scan.wait_for_message("Node 1 at 9600-8E1: Replies arrive damaged")
    assert scan.finish(signal.SIGINT).out == ""


def test_a_program_that_reads_the_port_is_named(rd6ctl, relay):
    relay.usual = FAULTS["lost-request"]
    port = os.open(relay.port, os.O_RDONLY | os.O_NOCTTY)
    with subprocess.Popen(["sleep", "600"], stdin=port) as other:
        os.close(port)
        message = rd6ctl.on(relay, 30).run("status").err
        other.kill()
    assert "another program" in message and f"sleep (process {other.pid})" in message
    assert "another program" not in rd6ctl.on(relay, 30).fails(3, "status")


def test_stolen_replies_are_not_an_unplugged_adapter(rd6ctl, relay):
    watch = rd6ctl.on(relay, 100).start("watch", "--json")
    watch.wait_for_lines(1)
    port = os.open(relay.port, os.O_RDONLY | os.O_NOCTTY)
    reader = ["/usr/bin/python3", "-c", "import os\nwhile True: os.read(0, 256)"]
    with subprocess.Popen(reader, stdin=port) as other:
        os.close(port)
        try:
            watch.wait_for_message("another program")
        finally:
            other.kill()
    watch.wait_for_lines(3)
    assert "has gone" not in watch.finish(signal.SIGINT).err
