/* The list of what differs on each axis, for a dialog. */
#pragma once

#include "gui/machine/model.h"
#include "machine/transfer.h"

#include <adwaita.h>

typedef enum {
    RD6_DIFFERENCES_SHOWN,
    RD6_DIFFERENCES_TICKED,   /* the user may take axes and values out */
    RD6_DIFFERENCES_UNTICKED, /* the user chooses the axes first */
} Rd6DifferencesMode;

#define RD6_TYPE_DIFFERENCES (rd6_differences_get_type())
G_DECLARE_FINAL_TYPE(Rd6Differences, rd6_differences, RD6, DIFFERENCES, GtkBox)

/* It becomes the extra child of `dialog`, whose "accept" it enables while something is ticked. */
Rd6Differences *rd6_differences_add(AdwMessageDialog *dialog, Rd6MachineModel *model,
                                    const GPtrArray *transfers, Rd6DifferencesMode mode);

Rd6ParamSet rd6_differences_get_ticked(Rd6Differences *self, guint axis);
gboolean rd6_differences_wants_save(Rd6Differences *self);
