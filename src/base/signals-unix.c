/* Requests to end the program on Unix: a signal handler wakes a thread, which makes the call. */
#include "base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <unistd.h>

#define SHELL_STATUS_BASE 128

/* Those that a person, a script or a limit sends, and that would end the process at once. */
static const int ending_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                     SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};

static int wake_pipe[2];
static volatile sig_atomic_t first_signal;

static GMutex lock;
static Rd6SignalFunc callback;
static gpointer callback_data;

static void on_signal(int number)
{
    int saved_errno = errno;

    if (first_signal == 0)
        first_signal = number;
    /* It fails only if the pipe is full, and then the thread has been woken already. */
    G_GNUC_UNUSED ssize_t written = write(wake_pipe[1], "", 1);
    errno = saved_errno;
}

static gpointer deliver(gpointer unused)
{
    char byte;

    while (read(wake_pipe[0], &byte, 1) == 1 || errno == EINTR) {
        g_mutex_lock(&lock);
        if (callback != NULL && first_signal != 0)
            callback(callback_data);
        g_mutex_unlock(&lock);
    }
    return NULL;
}

static void set_action(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};

    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void rd6_signals_watch(Rd6SignalFunc func, gpointer data)
{
    if (!g_unix_open_pipe(wake_pipe, FD_CLOEXEC, NULL) ||
        !g_unix_set_fd_nonblocking(wake_pipe[1], TRUE, NULL))
        g_error("Cannot make a pipe for signals: %s", g_strerror(errno));

    callback = func;
    callback_data = data;
    g_thread_unref(g_thread_new("signals", deliver, NULL));

    for (gsize i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        set_action(ending_signals[i], on_signal);
    set_action(SIGPIPE, SIG_IGN);
}

void rd6_signals_allow_suspend(gboolean allowed)
{
    set_action(SIGTSTP, allowed ? SIG_DFL : on_signal);
    /* A terminal may suspend a background job that writes to it. */
    set_action(SIGTTOU, allowed ? SIG_DFL : SIG_IGN);
}

void rd6_signals_unwatch(void)
{
    g_mutex_lock(&lock);
    callback = NULL;
    g_mutex_unlock(&lock);
}

int rd6_signals_pass_on(void)
{
    int number = first_signal != 0 ? first_signal : SIGINT;

    set_action(number, SIG_DFL);
    raise(number);
    return SHELL_STATUS_BASE + number;
}
