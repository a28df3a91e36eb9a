/* A serial port on Linux. */
#include "port/serial-private.h"

#include "base/error.h"
#include "base/excerpt.h"
#include "base/i18n.h"
#include "port/rate-unix.h"
#include "port/serial-users-unix.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define WRITE_TIMEOUT_MS 2000

typedef struct {
    Rd6SerialPort base;
    int fd;
    gboolean exclusive;
    gboolean bytes_stolen; /* bytes arrived, and were gone when we read them */
    gboolean was_set_up;
    gboolean lowered_latency;
    struct termios found; /* the settings to put back */
} SerialPort;

/* In the order of rd6_baud_rates. */
static const speed_t speeds[] = {B1200, B2400, B4800, B9600, B19200, B38400, B57600, B115200};

char *rd6_serial_listed_name(const char *path)
{
    char *device = realpath(path, NULL);

    return device != NULL ? device : g_strdup(path);
}

char *rd6_serial_explain_latency(const char *path)
{
    g_autofree char *device = rd6_serial_listed_name(path);
    g_autofree char *name = g_filename_display_basename(device);

    return g_strdup_printf(
        _("The adapter seems to deliver replies in bursts 16 ms apart, which lowers the poll rate. "
          "For an FTDI adapter, set its latency timer to 1 ms with this command: echo 1 | sudo tee "
          "/sys/bus/usb-serial/devices/%s/latency_timer"),
        name);
}

gint64 rd6_serial_devices_stamp(void)
{
    struct stat status = {0};

    stat("/dev", &status);
    return (gint64)status.st_mtim.tv_sec * 1000000000 + status.st_mtim.tv_nsec;
}

static gboolean fail_gone(SerialPort *self, int code, GError **error)
{
    rd6_serial_set_gone(error, self->base.name, g_strerror(code));
    return FALSE;
}

static gboolean serial_write(Rd6Port *port, const guint8 *bytes, gsize count, GError **error)
{
    SerialPort *self = (SerialPort *)port;
    struct pollfd room = {self->fd, POLLOUT};

    for (gsize done = 0; done < count;) {
        ssize_t written = write(room.fd, bytes + done, count - done);
        if (written >= 0)
            done += (gsize)written;
        else if (errno != EAGAIN && errno != EINTR)
            return fail_gone(self, errno, error);
        else if (poll(&room, 1, WRITE_TIMEOUT_MS) == 0)
            return fail_gone(self, ETIMEDOUT, error);
    }
    return TRUE;
}

static gssize serial_read(Rd6Port *port, guint8 *bytes, gsize room, gint64 deadline_us,
                          GError **error)
{
    SerialPort *self = (SerialPort *)port;
    struct pollfd arrival = {self->fd, POLLIN};

    for (;;) {
        gint64 wait_us = deadline_us - rd6_clock_now_us(rd6_clock_real());
        wait_us = MAX(wait_us, 0);
        struct timespec wait = {wait_us / G_USEC_PER_SEC, wait_us % G_USEC_PER_SEC * 1000};
        int ready = ppoll(&arrival, 1, &wait, NULL);
        if (ready == 0)
            return 0;

        ssize_t count = ready < 0 ? -1 : read(arrival.fd, bytes, room);
        if (count > 0)
            return count;
        if ((count < 0 && errno != EINTR && errno != EAGAIN) ||
            (arrival.revents & (POLLHUP | POLLERR))) {
            fail_gone(self, count == 0 ? ENODEV : errno, error);
            return -1;
        }
        self->bytes_stolen |= ready > 0;
        if (wait_us == 0)
            return 0;
    }
}

/* FTDI's driver sets its latency timer to 1 ms while ASYNC_LOW_LATENCY is on, which any user may
 * ask for, and to the former value when it is off again. Other drivers ignore it. TRUE if this has
 * changed the driver's setting, which outlives the descriptor. */
static gboolean set_low_latency(int fd, gboolean low)
{
    struct serial_struct serial = {0};

    if (ioctl(fd, TIOCGSERIAL, &serial) != 0 || ((serial.flags & ASYNC_LOW_LATENCY) != 0) == low)
        return FALSE;
    serial.flags ^= (int)ASYNC_LOW_LATENCY;
    return ioctl(fd, TIOCSSERIAL, &serial) == 0;
}

static void serial_close(Rd6Port *port)
{
    SerialPort *self = (SerialPort *)port;

    if (self->exclusive)
        ioctl(self->fd, TIOCNXCL);
    if (self->lowered_latency)
        set_low_latency(self->fd, FALSE);
    if (self->was_set_up)
        tcsetattr(self->fd, TCSANOW, &self->found);
    if (self->fd >= 0)
        close(self->fd);
    g_free(self->base.name);
    g_free(self->base.adapter);
    g_free(self);
}

guint rd6_serial_read_rate(Rd6SerialPort *port)
{
    return rd6_terminal_get_rate(((SerialPort *)port)->fd);
}

static Rd6Settings settings_of(SerialPort *self, const struct termios *line)
{
    Rd6Settings settings = {.baud = rd6_serial_read_rate(&self->base),
                            .stop_bits = line->c_cflag & CSTOPB ? 2 : 1};

    if (line->c_cflag & PARENB)
        settings.parity = line->c_cflag & PARODD ? RD6_PARITY_ODD : RD6_PARITY_EVEN;
    return settings;
}

static char *serial_diagnose(Rd6Port *port)
{
    SerialPort *self = (SerialPort *)port;
    char *advice = rd6_serial_explain_sharing(self->base.name, self->fd, self->bytes_stolen);
    struct termios line;

    self->bytes_stolen = FALSE;
    if (advice == NULL && tcgetattr(self->fd, &line) == 0)
        advice = rd6_serial_check_settings(&self->base, settings_of(self, &line));
    return advice;
}

static int serial_get_fd(Rd6Port *port)
{
    return ((SerialPort *)port)->fd;
}

static const Rd6PortOps serial_ops = {serial_write, serial_read, serial_close, serial_diagnose,
                                      serial_get_fd};

static void explain(SerialPort *self, const char *device, int code, GError **error)
{
    if (code == ENOENT || code == ENODEV || code == ENXIO || code == ENOTDIR)
        rd6_serial_set_missing(error, self->base.name);
    else if (code == EACCES || code == EPERM)
        rd6_serial_set_denied(error, self->base.name);
    else if (code == EBUSY || code == EWOULDBLOCK)
        rd6_serial_set_busy(error, self->base.name, device);
    else if (code == ENOTTY || code == EISDIR)
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("%s is not a serial port. Choose one of the listed ports."),
                      self->base.name);
    else
        rd6_set_error(error, RD6_ERROR_PORT, _("The port %s cannot be opened: %s"),
                      rd6_path_excerpt(self->base.name).text, g_strerror(code));
}

/* Linux raises both lines on opening, and again when the baud rate was 0 before. */
static void lower_transmit_lines(SerialPort *self)
{
    ioctl(self->fd, TIOCMBIC, &(int){TIOCM_RTS | TIOCM_DTR});
}

/* These two return 0 or an errno. */
static int lock(SerialPort *self, const char *device, gboolean listens_only)
{
    if (rd6_serial_lock_file_owner(device) != 0)
        return EBUSY;
    self->fd = open(device, (listens_only ? O_RDONLY : O_RDWR) | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (self->fd < 0)
        return errno;
    if (!isatty(self->fd))
        return ENOTTY;
    return flock(self->fd, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
}

static int set_up(SerialPort *self, const char *device, const Rd6Settings *settings)
{
    struct termios line = {.c_cflag = CREAD | CLOCAL};
    speed_t speed = B0;

    line.c_cflag |= rd6_line_rules(settings)->data_bits == 7 ? CS7 : CS8;
    if (settings->listens_only)
        lower_transmit_lines(self);
    if (settings->stop_bits == 2)
        line.c_cflag |= CSTOPB;
    if (settings->parity != RD6_PARITY_NONE) {
        line.c_cflag |= settings->parity == RD6_PARITY_ODD ? PARENB | PARODD : PARENB;
        line.c_iflag |= INPCK;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        if (rd6_baud_rates[i] == settings->baud)
            speed = speeds[i];
    }
    cfsetspeed(&line, speed != B0 ? speed : B9600);

    /* The C library reports EINVAL if the driver dropped the only change, as a pseudo-terminal does
     * with the parity. If that matters, serial_diagnose() names the setting. */
    if (tcgetattr(self->fd, &self->found) != 0 ||
        (tcsetattr(self->fd, TCSANOW, &line) != 0 && errno != EINVAL))
        return errno;
    self->was_set_up = TRUE;
    if (speed == B0 && !rd6_terminal_set_rate(self->fd, settings->baud))
        return errno;
    if (settings->listens_only) {
        lower_transmit_lines(self);
        /* A terminal echoes by default, and would send the line's bytes back while it is closed. */
        self->found.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
    }
    self->lowered_latency = set_low_latency(self->fd, TRUE);
    /* By default, each timed wait of this thread would last 50 µs longer. */
    prctl(PR_SET_TIMERSLACK, 1UL);
    tcflush(self->fd, TCIOFLUSH);

    /* This keeps out programs that ignore flock(). On a pseudo-terminal it would outlive a crash.
     */
    self->exclusive = !g_str_has_prefix(device, "/dev/pts/") && ioctl(self->fd, TIOCEXCL) == 0;
    return 0;
}

Rd6SerialPort *rd6_serial_open(const char *path, const Rd6Settings *settings, gboolean *in_use,
                               GError **error)
{
    g_autofree char *device = rd6_serial_listed_name(path);
    SerialPort *self = g_new(SerialPort, 1);

    *self = (SerialPort){{{&serial_ops}, g_filename_display_name(path)}, .fd = -1};
    int code = lock(self, device, settings->listens_only);
    if (code == 0)
        code = set_up(self, device, settings);
    if (code == 0)
        return &self->base;

    *in_use = code == EBUSY || code == EWOULDBLOCK;
    explain(self, device, code, error);
    serial_close(&self->base.port);
    return NULL;
}
