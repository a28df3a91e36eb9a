/* A message in the place where it arises, with an icon. It takes no room while it has no text.
 * The style class "banner" makes it run from edge to edge. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    RD6_NOTICE_INFO,
    RD6_NOTICE_WARNING,
    RD6_NOTICE_ERROR,
} Rd6NoticeKind;

#define RD6_TYPE_NOTICE (rd6_notice_get_type())
G_DECLARE_FINAL_TYPE(Rd6Notice, rd6_notice, RD6, NOTICE, GtkBox)

/* Plain text. NULL or an empty one hides the notice. */
void rd6_notice_show(Rd6Notice *self, Rd6NoticeKind kind, const char *text);
/* NULL hides it. */
void rd6_notice_show_error(Rd6Notice *self, const GError *error);
