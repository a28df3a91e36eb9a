/* How a page and its model plug into the window. Each folder defines one descriptor. */
#pragma once

#include "gui/context.h"

typedef enum {
    RD6_LEAVING_UNIT, /* disconnecting, scanning, or switching to another unit or to the demo */
    RD6_LEAVING_APPLICATION, /* or closing a machine, which ends the page models of its axes */
} Rd6Leaving;

/* A page model's own methods are cast to these, as to a GDestroyNotify. */
typedef void (*Rd6OpenFileFunc)(gpointer model, const char *path);
typedef void (*Rd6QuitFunc)(gpointer model);

struct Rd6Feature {
    const char *name;  /* for --page */
    const char *title; /* untranslated */
    const char *icon_name;
    Rd6Abilities abilities; /* it is listed only for a model that has them all */
    /* Gives the title, the icon and the page instead, for a model that has its abilities. */
    const Rd6Feature *variant;

    /* It is about all units: they share one page model, and it is listed only with a machine. */
    gboolean is_shared;

    /* An Rd6Page. It is made when first shown, and destroyed when the language changes. */
    GType (*page_type)(void);

    /* All that follows may be NULL. */

    /* A GObject that holds whatever must last. Each context has one, which is
     * given to each hook. Its dispose runs at exit, possibly twice. */
    GType (*page_model_type)(void);

    /* Endings such as ".prg", in lower case and ended by NULL, of the files that it opens from the
     * command line or by drag and drop. Its page is shown first, and reports a bad file. */
    const char *const *file_endings;
    Rd6OpenFileFunc open_file;

    /* What leaving would lose, as translated sentences to be freed; NULL if nothing. The user is
     * then asked whether to leave all the same. A termination signal asks nothing. */
    char *(*would_lose)(gpointer model, Rd6Leaving leaving);

    /* Replaces that question, for instance to offer Save. It is called only if `would_lose` gave a
     * text. It owns `task`, and ends it with g_task_return_boolean(): TRUE to leave. */
    void (*ask_first)(gpointer model, Rd6Leaving leaving, GTask *task);

    /* The application quits for certain, and is about to disconnect: cancel what runs. */
    Rd6QuitFunc quitting;
};

extern const Rd6Feature rd6_serial_feature;
extern const Rd6Feature rd6_operative_feature;
extern const Rd6Feature rd6_drive_feature;
extern const Rd6Feature rd6_parameters_feature;
extern const Rd6Feature rd6_program_feature;
extern const Rd6Feature rd6_scope_feature;
extern const Rd6Feature rd6_monitor_feature;
extern const Rd6Feature rd6_firmware_feature;
extern const Rd6Feature rd6_commissioning_feature;
extern const Rd6Feature rd6_machine_feature;

/* NULL if it has none. */
static inline gpointer rd6_feature_get_page_model(const Rd6Feature *feature, Rd6Context *context)
{
    if (feature->page_model_type == NULL)
        return NULL;
    if (feature->is_shared)
        context = rd6_workspace_get_units(rd6_context_get_workspace(context))->pdata[0];
    return rd6_context_get_page_model(context, feature->page_model_type());
}
