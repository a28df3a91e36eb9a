/* Writes the wanted control word until the unit is read to hold it. Writing a level twice changes
 * nothing, so that is safe to repeat; edges are raised by edge.h. */
#pragma once

#include "unit/intent.h"

typedef struct {
    Rd6Intent *intent;
    Rd6CommandBlock *block;
    guint faults_checked;  /* the channel's count when PC control was last read */
    gboolean acknowledged; /* `sent_word` only remains to be read back */
    guint sent_word;
    gint64 started_us; /* when a bit that starts motion last went on the wire */
} Rd6ControlWord;

/* Takes in what is new, and has the unit confirm it. Nothing else goes to the unit before this
 * succeeds. */
gboolean rd6_control_word_flush(Rd6ControlWord *self, GError **error);
/* For levels only. */
gboolean rd6_control_word_change(Rd6ControlWord *self, guint set, guint clear, GError **error);

/* One attempt each: writing the word, and writing and reading it back. */
gboolean rd6_control_word_send(Rd6ControlWord *self, GError **error);
gboolean rd6_control_word_confirm(Rd6ControlWord *self, GError **error);
/* The unit has dropped PC control, and holds `held`. */
void rd6_control_word_give_up(Rd6ControlWord *self, const Rd6Commands *held);
/* Fails, and gives control up, if `held` shows that the unit has dropped it. */
gboolean rd6_control_word_check_held(Rd6ControlWord *self, const Rd6Commands *held, GError **error);

/* Whether a word that is not confirmed may be sent now. A unit may hear us although we do not hear
 * it, so a halt is worth sending without a connection. But only for a moment, on the port that was
 * open: after that the cable may lead to another device. */
gboolean rd6_control_word_is_due(Rd6ControlWord *self);
/* Without a connection: TRUE if it spent the turn on sending a halt. */
gboolean rd6_control_word_send_blind(Rd6ControlWord *self);
