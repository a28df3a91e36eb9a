/* The base of every page. A page shows its model and the snapshot, and keeps nothing that must
 * last: a change of language or of unit destroys it while the connection stays. So
 *   - connect to the context, the session or a model with rd6_signal_connect();
 *   - let the model make asynchronous calls, or pass g_object_ref(page) and unref it in the
 *     callback: a page that has left the window stays whole until then;
 *   - a dialog from gui/widgets/dialogs.h is answered before its page goes, and needs no ref.
 * It asks for its context with rd6_context_request(), as RD6_DEFINE_WIDGET() does.
 * The window does not scroll a page. It has about 1020 x 640 pixels, and should shrink to
 * 800 x 500. */
#pragma once

#include "gui/context.h"

#include <adwaita.h>

#define RD6_TYPE_PAGE (rd6_page_get_type())
G_DECLARE_DERIVABLE_TYPE(Rd6Page, rd6_page, RD6, PAGE, AdwBin)

struct _Rd6PageClass {
    AdwBinClass parent_class;

    /* Brings the widgets up to date: when the page comes into view, and on each "changed" of the
     * context while it is in view, which is up to 25 times a second. May be NULL. */
    void (*update)(Rd6Page *self, const Rd6Snapshot *snapshot);
};

/* Calls `update` if the page is in view. Connect it, swapped, to the model's own signals. */
void rd6_page_update(Rd6Page *self);
