/* Jog − and Jog + with the position between them, and the speeds and the step length below. A jog
 * lasts only while its button or its key is held, and nothing else has the user's attention. It
 * updates itself once it has its context.
 * Property: "compact", for other pages than the operative one. It is then smaller, tells of its own
 * failures, and offers to make the unit ready. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_JOG_PAD (rd6_jog_pad_get_type())
G_DECLARE_FINAL_TYPE(Rd6JogPad, rd6_jog_pad, RD6, JOG_PAD, GtkBox)
