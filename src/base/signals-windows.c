/* Requests to end the program on Windows, which calls a console handler on a thread of its own. */
#include "base/signals.h"

#include <windows.h>

/* What a Unix shell reports after Ctrl+C, so that scripts see one number everywhere. */
#define INTERRUPTED_STATUS 130

static GMutex lock;
static Rd6SignalFunc callback;
static gpointer callback_data;

static BOOL WINAPI on_console_event(DWORD event)
{
    g_mutex_lock(&lock);
    if (callback != NULL)
        callback(callback_data);
    g_mutex_unlock(&lock);

    /* After a close, a logoff or a shutdown the process ends as soon as this returns. So it never
     * does: the main thread hands the unit back and then exits, which ends this thread too. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    return TRUE;
}

void rd6_signals_watch(Rd6SignalFunc func, gpointer data)
{
    callback = func;
    callback_data = data;
    /* A parent may have left Ctrl+C switched off for us. */
    SetConsoleCtrlHandler(NULL, FALSE);
    SetConsoleCtrlHandler(on_console_event, TRUE);
}

void rd6_signals_allow_suspend(gboolean allowed)
{
    /* A Windows console cannot suspend a program. */
}

void rd6_signals_unwatch(void)
{
    g_mutex_lock(&lock);
    callback = NULL;
    g_mutex_unlock(&lock);
}

int rd6_signals_pass_on(void)
{
    return INTERRUPTED_STATUS;
}
