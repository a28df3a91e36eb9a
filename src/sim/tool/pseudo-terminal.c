#include "sim/tool/pseudo-terminal.h"

#include "base/error.h"
#include "base/i18n.h"
#include "port/rate-unix.h"
#include "sim/sim-private.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <termios.h>
#include <unistd.h>

struct Rd6SimTerminal {
    Rd6Sim *sim;
    char *link;
    char *device;
    int master; /* -1 while the adapter is out */
    /* A master without a client reports a hang-up for ever, so it is watched for edges only. */
    int edges;
    gboolean has_client;
};

static gboolean fail_to_make(GError **error)
{
    return rd6_fail(error, RD6_ERROR_PORT, _("Cannot create a pseudo-terminal: %s"),
                    g_strerror(errno));
}

static gboolean make_link(Rd6SimTerminal *self, GError **error)
{
    g_autofree char *name = g_filename_display_name(self->link);

    if (g_file_test(self->link, G_FILE_TEST_IS_SYMLINK))
        unlink(self->link);
    if (symlink(self->device, self->link) == 0)
        return TRUE;
    if (errno == EEXIST) {
        return rd6_fail(error, RD6_ERROR_PORT,
                        _("%s exists and is not a symbolic link. Choose another path."), name);
    }
    return rd6_fail(error, RD6_ERROR_PORT, _("Cannot create the symbolic link %s: %s"), name,
                    g_strerror(errno));
}

/* A real port forgets unread bytes when it is closed; a pseudo-terminal keeps them. */
static void forget_client(Rd6SimTerminal *self)
{
    int slave = open(self->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    if (slave >= 0) {
        tcflush(slave, TCIFLUSH);
        close(slave);
    }
    self->has_client = FALSE;
}

static gboolean plug(Rd6SimTerminal *self, GError **error)
{
    struct epoll_event event = {.events = EPOLLIN | EPOLLET};
    struct termios modes;
    char device[64];

    self->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (self->master < 0 || grantpt(self->master) != 0 || unlockpt(self->master) != 0 ||
        ptsname_r(self->master, device, sizeof device) != 0 || tcgetattr(self->master, &modes) != 0)
        return fail_to_make(error);
    cfmakeraw(&modes);
    cfsetspeed(&modes, B9600);
    if (tcsetattr(self->master, TCSANOW, &modes) != 0 ||
        epoll_ctl(self->edges, EPOLL_CTL_ADD, self->master, &event) != 0)
        return fail_to_make(error);
    self->device = g_strdup(device);
    forget_client(self); /* until its first closing, a pseudo-terminal seems to have one */
    return self->link == NULL || make_link(self, error);
}

static void unplug(Rd6SimTerminal *self)
{
    /* Another simulator may have taken the link over. */
    g_autofree char *target = self->link != NULL ? g_file_read_link(self->link, NULL) : NULL;

    if (target != NULL && g_strcmp0(target, self->device) == 0)
        unlink(self->link);
    if (self->master >= 0)
        close(self->master);
    self->master = -1;
    self->has_client = FALSE;
    g_clear_pointer(&self->device, g_free);
}

Rd6SimTerminal *rd6_sim_terminal_new(Rd6Sim *sim, const char *link, GError **error)
{
    g_autoptr(Rd6SimTerminal) self = g_new(Rd6SimTerminal, 1);

    *self = (Rd6SimTerminal){.sim = rd6_sim_ref(sim), .link = g_strdup(link), .master = -1};
    self->edges = epoll_create1(EPOLL_CLOEXEC);
    if (self->edges < 0 ? !fail_to_make(error) : !plug(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

void rd6_sim_terminal_free(Rd6SimTerminal *terminal)
{
    unplug(terminal);
    if (terminal->edges >= 0)
        close(terminal->edges);
    rd6_sim_unref(terminal->sim);
    g_free(terminal->link);
    g_free(terminal);
}

const char *rd6_sim_terminal_get_path(Rd6SimTerminal *terminal)
{
    return terminal->link != NULL && terminal->device != NULL ? terminal->link : terminal->device;
}

int rd6_sim_terminal_get_fd(Rd6SimTerminal *terminal)
{
    return terminal->edges;
}

gboolean rd6_sim_terminal_follow_adapter(Rd6SimTerminal *terminal, GError **error)
{
    rd6_sim_lock(terminal->sim);

    gboolean out = terminal->sim->adapter_out;
    rd6_sim_unlock(terminal->sim);
    if (!out && (terminal->master >= 0 || plug(terminal, error)))
        return TRUE;
    unplug(terminal);
    return out;
}

/* A pseudo-terminal drops PARENB. A client that checks parity shows by INPCK that it uses one; a
 * client that does not may have none or even. */
static Rd6SimMaster client_settings(int master)
{
    Rd6SimMaster client = {MAX(rd6_terminal_get_rate(master), 50),
                           RD6_SIM_PARITY_BIT(RD6_PARITY_EVEN), 1};
    struct termios modes;

    if (tcgetattr(master, &modes) != 0)
        return client;
    if (modes.c_cflag & PARODD)
        client.parities = RD6_SIM_PARITY_BIT(RD6_PARITY_ODD);
    else if (!(modes.c_iflag & INPCK))
        client.parities |= RD6_SIM_PARITY_BIT(RD6_PARITY_NONE);
    if (modes.c_cflag & CSTOPB)
        client.stop_bits = 2;
    return client;
}

/* Returns whether there may be more. */
static gboolean receive(Rd6SimTerminal *self)
{
    guint8 bytes[4096];
    ssize_t count = read(self->master, bytes, sizeof bytes);

    if (count > 0 || errno != EIO)
        self->has_client = TRUE;
    else if (self->has_client)
        forget_client(self);
    if (count <= 0)
        return FALSE;

    Rd6SimMaster client = client_settings(self->master);
    gint64 now_us = rd6_sim_lock(self->sim);
    rd6_sim_wire_send(&self->sim->wire, &client, bytes, (gsize)count, now_us);
    rd6_sim_unlock(self->sim);
    return TRUE;
}

gint64 rd6_sim_terminal_serve(Rd6SimTerminal *terminal)
{
    struct epoll_event event;
    guint8 bytes[RD6_SIM_FRAME_BYTES];

    epoll_wait(terminal->edges, &event, 1, 0);

    gboolean more = terminal->master >= 0 && receive(terminal);
    gint64 now_us = rd6_sim_lock(terminal->sim);
    if (terminal->has_client && terminal->sim->wire.other.node != 0 &&
        terminal->sim->wire.pace.protocol == RD6_PROTOCOL_PROFIBUS) {
        Rd6SimMaster listener = client_settings(terminal->master);
        rd6_sim_wire_set_master(&terminal->sim->wire, &listener);
    }
    gsize count = rd6_sim_adapter_take(&terminal->sim->wire.adapter, bytes, sizeof bytes, now_us);
    gint64 next_us = rd6_sim_wire_next_us(&terminal->sim->wire);
    rd6_sim_unlock(terminal->sim);

    /* A client that does not read loses bytes, as in an overrun. */
    if (count > 0 && terminal->has_client && write(terminal->master, bytes, count) < 0)
        g_debug("reply lost: %s", g_strerror(errno));
    return more ? now_us : next_us;
}
