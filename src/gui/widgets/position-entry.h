/* A field for a position or a length, with its unit, which follows the display scale. When the
 * scale changes, it keeps its value in pulses.
 * Property: "label", its accessible name.
 * Signals: "activate" () on Enter; "changed" () when the user has changed the text. */
#pragma once

#include <gtk/gtk.h>

#define RD6_TYPE_POSITION_ENTRY (rd6_position_entry_get_type())
G_DECLARE_FINAL_TYPE(Rd6PositionEntry, rd6_position_entry, RD6, POSITION_ENTRY, GtkBox)

/* Fails with RD6_ERROR_INVALID if the text is not a number. */
gboolean rd6_position_entry_get_pulses(Rd6PositionEntry *self, gint64 *pulses, GError **error);
void rd6_position_entry_set_pulses(Rd6PositionEntry *self, gint64 pulses);

/* Marks the field until its text next changes. Say why in an Rd6Notice. */
void rd6_position_entry_mark_wrong(Rd6PositionEntry *self);

/* The text field inside. */
GtkEntry *rd6_position_entry_get_entry(Rd6PositionEntry *self);
