/* A COM port on Windows, which lets only one program open it. */
#include "port/serial-private.h"

#include "base/error.h"
#include "base/i18n.h"

#include <string.h>
#include <windows.h>

#define DEVICE_PREFIX "\\\\.\\"
#define WRITE_TIMEOUT_MS 2000

typedef struct {
    Rd6SerialPort base;
    HANDLE handle;
    DCB found; /* the settings to put back; its length is 0 until they are read */
} SerialPort;

char *rd6_serial_listed_name(const char *path)
{
    if (g_str_has_prefix(path, DEVICE_PREFIX))
        path += strlen(DEVICE_PREFIX);
    return g_strdelimit(g_ascii_strup(path, -1), ":", '\0');
}

char *rd6_serial_explain_latency(const char *path)
{
    g_autofree char *name = rd6_serial_listed_name(path);

    return g_strdup_printf(
        _("The adapter seems to deliver replies in bursts 16 ms apart, which lowers the poll rate. "
          "For an FTDI adapter, open Device Manager > Ports (COM & LPT) > %s > Properties > Port "
          "Settings > Advanced. Set Latency Timer to 1, then plug the adapter in again."),
        name);
}

gint64 rd6_serial_devices_stamp(void)
{
    FILETIME changed = {0};
    HKEY key;

    if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, L"HARDWARE\\DEVICEMAP\\SERIALCOMM", 0, KEY_QUERY_VALUE,
                      &key) == ERROR_SUCCESS) {
        RegQueryInfoKeyW(key, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, &changed);
        RegCloseKey(key);
    }
    return (gint64)changed.dwHighDateTime << 32 | changed.dwLowDateTime;
}

static char *system_message(DWORD code)
{
    char *message = g_strchomp(g_win32_error_message((int)code));

    if (g_str_has_suffix(message, "."))
        message[strlen(message) - 1] = '\0';
    return message;
}

static gboolean fail_gone(SerialPort *self, DWORD code, GError **error)
{
    g_autofree char *message = system_message(code);

    rd6_serial_set_gone(error, self->base.name, message);
    return FALSE;
}

static gboolean serial_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    SerialPort *self = (SerialPort *)port;
    DWORD written = 0;

    if (!WriteFile(self->handle, bytes, (DWORD)count, &written, NULL))
        return fail_gone(self, GetLastError(), error);
    return written == count || fail_gone(self, ERROR_TIMEOUT, error);
}

/* With a wait of 0 it takes only what is already there. */
static BOOL read_within(SerialPort *self, guint8 *bytes, gsize room, DWORD wait_ms, DWORD *count)
{
    COMMTIMEOUTS timeouts = {
        .ReadIntervalTimeout = MAXDWORD,
        .ReadTotalTimeoutMultiplier = wait_ms > 0 ? MAXDWORD : 0,
        .ReadTotalTimeoutConstant = wait_ms,
        .WriteTotalTimeoutConstant = WRITE_TIMEOUT_MS,
    };

    return SetCommTimeouts(self->handle, &timeouts) &&
           ReadFile(self->handle, bytes, (DWORD)room, count, NULL);
}

static gssize serial_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                          GError **error)
{
    SerialPort *self = (SerialPort *)port;
    DWORD first = 0, rest = 0;
    BOOL read;

    /* Only one byte is waited for, because not every driver ends a longer read at its first byte:
     * Wine's does not. A coarse timer may end a wait early, which must not shorten the silence
     * between frames. */
    do {
        gint64 wait_ms = (deadline_us - rd6_clock_now_us(rd6_clock_real()) + 999) / 1000;
        read = read_within(self, bytes, MIN(room, 1), (DWORD)MAX(wait_ms, 0), &first);
    } while (read && first == 0 && rd6_clock_now_us(rd6_clock_real()) < deadline_us);
    if (read && first > 0 && room > 1)
        read = read_within(self, bytes + 1, room - 1, 0, &rest);
    if (read)
        return (gssize)first + (gssize)rest;
    fail_gone(self, GetLastError(), error);
    return -1;
}

static void serial_close(Rd6Port *port)
{
    SerialPort *self = (SerialPort *)port;

    if (self->found.DCBlength != 0)
        SetCommState(self->handle, &self->found);
    if (self->handle != INVALID_HANDLE_VALUE)
        CloseHandle(self->handle);
    g_free(self->base.name);
    g_free(self->base.adapter);
    g_free(self);
}

static char *serial_diagnose(Rd6Port *port)
{
    SerialPort *self = (SerialPort *)port;
    DCB line = {.DCBlength = sizeof line};

    if (!GetCommState(self->handle, &line))
        return NULL;

    Rd6Settings actual = {line.BaudRate, RD6_PARITY_NONE, line.StopBits == TWOSTOPBITS ? 2 : 1};
    if (line.Parity == EVENPARITY || line.Parity == ODDPARITY)
        actual.parity = line.Parity == ODDPARITY ? RD6_PARITY_ODD : RD6_PARITY_EVEN;
    return rd6_serial_check_settings(&self->base, actual);
}

static const Rd6PortOps serial_ops = {serial_write, serial_read, serial_close, serial_diagnose};

static BOOL set_up(SerialPort *self, const Rd6Settings *settings)
{
    static const BYTE parities[] = {
        [RD6_PARITY_NONE] = NOPARITY, [RD6_PARITY_EVEN] = EVENPARITY, [RD6_PARITY_ODD] = ODDPARITY};
    DCB line = {.DCBlength = sizeof line};

    if (!GetCommState(self->handle, &line))
        return FALSE;
    self->found = line;
    line.BaudRate = settings->baud;
    line.ByteSize = (BYTE)rd6_line_rules(settings)->data_bits;
    line.Parity = parities[settings->parity];
    line.StopBits = settings->stop_bits == 2 ? TWOSTOPBITS : ONESTOPBIT;
    line.fBinary = TRUE;
    line.fParity = settings->parity != RD6_PARITY_NONE;
    line.fOutxCtsFlow = line.fOutxDsrFlow = line.fDsrSensitivity = line.fOutX = line.fInX = FALSE;
    line.fNull = line.fAbortOnError = FALSE;
    /* As on Linux, a parity error gives a 0. The ANSI protocol's own check is too weak alone. */
    line.fErrorChar = settings->protocol == RD6_PROTOCOL_ANSI;
    line.ErrorChar = 0;
    /* Some converters draw their power from these lines; an RS-485 driver may be switching RTS. */
    line.fDtrControl = DTR_CONTROL_ENABLE;
    if (line.fRtsControl != RTS_CONTROL_TOGGLE)
        line.fRtsControl = RTS_CONTROL_ENABLE;
    if (settings->listens_only) {
        line.fDtrControl = DTR_CONTROL_DISABLE;
        line.fRtsControl = RTS_CONTROL_DISABLE;
    }
    return SetCommState(self->handle, &line) &&
           PurgeComm(self->handle, PURGE_RXCLEAR | PURGE_TXCLEAR);
}

static gboolean is_busy(DWORD code)
{
    return code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION;
}

static void explain(const char *name, DWORD code, GError **error)
{
    g_autofree char *message = system_message(code);

    if (code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND) {
        rd6_serial_set_missing(error, name);
        g_prefix_error(error, "%s: ", message);
    } else if (is_busy(code)) {
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("The port %s is in use by another program (%s), probably Lika's program or "
                        "a second copy of RD6 Setup. Close that program, then try again."),
                      name, message);
    } else {
        rd6_set_error(error, RD6_ERROR_PORT, _("The port %s cannot be opened: %s"), name, message);
    }
}

Rd6SerialPort *rd6_serial_open(const char *path, const Rd6Settings *settings, gboolean *in_use,
                               GError **error)
{
    /* Without the prefix, Windows takes COM10 and above for files. */
    g_autofree char *listed = rd6_serial_listed_name(path);
    g_autofree char *device = g_strconcat(DEVICE_PREFIX, listed, NULL);
    g_autofree gunichar2 *wide = g_utf8_to_utf16(device, -1, NULL, NULL, NULL);
    SerialPort *self = g_new(SerialPort, 1);

    *self = (SerialPort){{{&serial_ops}, g_utf8_make_valid(path, -1)}};
    self->handle = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    if (self->handle != INVALID_HANDLE_VALUE && set_up(self, settings))
        return &self->base;

    DWORD code = GetLastError();
    *in_use = is_busy(code);
    explain(self->base.name, code, error);
    serial_close(&self->base.port);
    return NULL;
}

guint rd6_serial_read_rate(Rd6SerialPort *port)
{
    DCB line = {.DCBlength = sizeof line};

    return GetCommState(((SerialPort *)port)->handle, &line) ? line.BaudRate : 0;
}
