"""An RD6's registers as Lika's guide lays them out, with just enough behaviour to move.

It shares nothing with src/, so that it can witness against our tables and our simulator. It has
no ramps, limit switches or watchdog.
"""

import threading
import time

# Holding registers.
DISTANCE, JOG_SPEED, WORK_SPEED, PRESET, STEP_LENGTH = 0x00, 0x0D, 0x0E, 0x12, 0x14
EXTRA, CONTROL, TARGET = 0x29, 0x2A, 0x2B
DEFAULTS = [4096, 1, 0, 0, 50000, 80, 10, 10, 10, 0x07FF, 0xEFFF, 0x07FF, 0xEFFF, 2000, 2000, 0]
DEFAULTS += [0, 0, 0, 0, 1000]
# Input registers.
ALARMS, STATES, POSITION, VELOCITY, FOLLOWING_ERROR, TEMPERATURES = 0, 1, 2, 4, 5, 7
WRONG_LIST, VOLTAGE, CURRENT, FIRMWARE, MODEL = 0x08, 0x0A, 0x0B, 0x10, 0x11

BY_PC = 0x0002
JOG_PLUS, JOG_MINUS, RUN, RESET, INCREMENTAL, START = 0x01, 0x02, 0x04, 0x08, 0x10, 0x40
NO_EMERGENCY, WATCHDOG, SAVE, LOAD_DEFAULTS, SET_PRESET = 0x80, 0x100, 0x200, 0x400, 0x800
EMERGENCY = 0x0040
IN_POSITION, ENABLED, ALARM, RUNNING, EXECUTING, REACHED = 0x01, 0x04, 0x20, 0x40, 0x80, 0x100


def to_words(value: int) -> list[int]:
    return [(value >> 16) & 0xFFFF, value & 0xFFFF]


def from_words(high: int, low: int) -> int:
    return ((high << 16 | low) ^ 0x80000000) - 0x80000000


class Unit:
    """A pymodbus slave context. `model` is rd6, rd5 (its registers sit one lower) or other."""

    def __init__(self, model: str = "rd6") -> None:
        parameters = DEFAULTS[:4] + DEFAULTS[5:] + [0] if model == "rd5" else DEFAULTS
        self.holding = dict(enumerate(parameters)) | dict.fromkeys(range(EXTRA, TARGET + 2), 0)
        self.inputs = dict.fromkeys(range(MODEL + 1), 0)
        self.inputs |= {ALARMS: EMERGENCY, TEMPERATURES: 0x181A, VOLTAGE: 24100, CURRENT: 350}
        self.inputs |= {FIRMWARE: 0x0102, MODEL: 0x4207 if model == "other" else 0x1103}
        self.position: float = 0
        self.causes = 0  # alarms that a reset does not clear
        self.counting = 0  # the position goes up by this with each reading, to number them
        self.edges = [0] * 16  # rising edges of each bit of the control word
        self.saved = list(parameters)
        self.lock = threading.RLock()
        self._goal: float | None = None
        self._speed_rpm = 0
        self._arrived = False
        self._time = time.monotonic()

    @property
    def moving(self) -> bool:
        return self._goal is not None

    def store(self, table: dict[int, int], address: int, values: list[int]) -> None:
        """Sets registers from outside, with no effect on the axis."""
        with self.lock:
            table.update(enumerate(values, address))

    def validate(self, function: int, address: int, count: int = 1) -> bool:
        table = self.inputs if function == 4 else self.holding
        return function in (3, 4, 6, 16) and all(address + i in table for i in range(count))

    def getValues(self, function: int, address: int, count: int = 1) -> list[int]:
        with self.lock:
            self.position += self.counting * (function == 4)
            self._advance()
            table = self.inputs if function == 4 else self.holding
            return [table[address + i] for i in range(count)]

    def setValues(self, function: int, address: int, values: list[int]) -> None:
        with self.lock:
            self._advance()
            before = self.holding[CONTROL]
            self.store(self.holding, address, values)
            rising = self.holding[CONTROL] & ~before
            self.edges = [count + (rising >> bit & 1) for bit, count in enumerate(self.edges)]
            if self.holding[EXTRA] & BY_PC:
                self._obey_settings(rising)
                self._obey_motion(self.holding[CONTROL], before)

    def _long(self, address: int) -> int:
        return from_words(self.holding[address], self.holding[address + 1])

    def _obey_settings(self, rising: int) -> None:
        if rising & RESET:
            self.inputs[ALARMS] = self.causes
        if rising & LOAD_DEFAULTS:
            self.store(self.holding, 0, DEFAULTS)
        if rising & SET_PRESET:
            self.position = self._long(PRESET)
        if rising & SAVE:
            self.saved = [self.holding[address] for address in range(len(DEFAULTS))]

    def _obey_motion(self, word: int, before: int) -> None:
        jog = {JOG_PLUS: 1, JOG_MINUS: -1}.get(word & (JOG_PLUS | JOG_MINUS), 0)
        if self.inputs[ALARMS] or not word & NO_EMERGENCY:
            self.inputs[ALARMS] |= EMERGENCY
        if self.inputs[ALARMS] or not word & RUN:
            self._goal = None
        elif word & ~before & START:
            self._go(self._long(TARGET), WORK_SPEED)
        elif jog and word & INCREMENTAL:
            if word & ~before & (JOG_PLUS | JOG_MINUS):
                self._go(round(self.position) + jog * self.holding[STEP_LENGTH], JOG_SPEED)
        elif jog:
            self._go(jog * float("inf"), JOG_SPEED)
        elif self._goal in (float("inf"), float("-inf")):
            self._goal = None

    def _go(self, goal: float, speed_register: int) -> None:
        self._goal, self._speed_rpm, self._arrived = goal, self.holding[speed_register], False

    def _advance(self) -> None:
        now = time.monotonic()
        reach = (now - self._time) * self._speed_rpm / 60 * self.holding[DISTANCE]
        self._time = now
        if self.inputs[ALARMS]:
            self._goal = None
        if self._goal is not None and abs(self._goal - self.position) <= reach:
            self.position, self._goal, self._arrived = self._goal, None, True
        if self._goal is not None:
            self.position += reach if self._goal > self.position else -reach

        self.store(self.inputs, POSITION, to_words(round(self.position)))
        self.inputs[STATES] = (
            (ALARM if self.inputs[ALARMS] else ENABLED)
            | (RUNNING | EXECUTING if self.moving else 0)
            | (IN_POSITION | REACHED if self._arrived else 0)
        )
