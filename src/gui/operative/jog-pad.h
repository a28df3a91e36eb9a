/* Jog − and Jog + with the position between them. A jog lasts only while its button or its key is
 * held, and nothing else has the user's attention. */
#pragma once

#include "unit/snapshot.h"

#include <gtk/gtk.h>

#define RD6_TYPE_JOG_PAD (rd6_jog_pad_get_type())
G_DECLARE_FINAL_TYPE(Rd6JogPad, rd6_jog_pad, RD6, JOG_PAD, GtkBox)

void rd6_jog_pad_update(Rd6JogPad *self, const Rd6Snapshot *snapshot);
