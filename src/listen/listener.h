/* Follows another master's Modbus line from its bytes: the frames in words, what is known of each
 * node, and the nodes' journals. One thread. */
#pragma once

#include "listen/node.h"
#include "listen/tap.h"

typedef struct Rd6Listener Rd6Listener;

typedef struct {
    /* `frame` holds the first bytes; `bytes` holds all of them. It may be NULL. */
    void (*heard)(const Rd6Frame *frame, const guint8 *bytes, gsize length, gpointer data);
    /* `frame` gets every frame, and a long one in pieces. `reading` and `event` are called for the
     * node of the settings, unless they are NULL; then that node's journal is the caller's too. */
    Rd6Observer observer;
} Rd6ListenerHooks;

/* `journal_folder` is NULL if no journal is to be kept. */
Rd6Listener *rd6_listener_new(const Rd6Model *model, Rd6Connector *connector,
                              const Rd6Settings *settings, const char *journal_folder,
                              const Rd6ListenerHooks *hooks);
void rd6_listener_free(Rd6Listener *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rd6Listener, rd6_listener_free)

void rd6_listener_feed(Rd6Listener *self, const Rd6Chunk *chunk);
/* Passes on the bytes that still wait, and completes the journals. Fails with RD6_ERROR_FILE if one
 * could not be saved. */
gboolean rd6_listener_finish(Rd6Listener *self, GError **error);

/* NULL until a request to that node was heard. */
const Rd6HeardNode *rd6_listener_get_node(Rd6Listener *self, guint node);

/* What to check if nothing, or mostly noise, was heard so far. Translated; otherwise NULL. */
const char *rd6_listener_get_advice(Rd6Listener *self);
