/* The actions that show the manual, the About window and the list of keyboard shortcuts. */
#pragma once

#include <gtk/gtk.h>

/* In the program that the desktop has for it. If that fails, a dialog says where the manual is. */
void rd6_help_open_manual(GSimpleAction *action, GVariant *parameter, gpointer unused);
void rd6_help_present_about(GSimpleAction *action, GVariant *parameter, gpointer unused);
void rd6_help_present_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer unused);
