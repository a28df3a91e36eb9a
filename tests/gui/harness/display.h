/* The harness's own X server. */
#pragma once

#include <gio/gio.h>

/* Starts Xvfb and sets DISPLAY. */
void rd6_gui_start_display(void);

/* A launcher whose children end with this process, even if a test aborts it. */
GSubprocessLauncher *rd6_gui_new_launcher(GSubprocessFlags flags);
