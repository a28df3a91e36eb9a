/* Stacks through GLib end at g_malloc(), and a suppression of that would hide every leak. So the
 * blocks concerned are picked out as they are allocated. */
#include "gui/harness/leaks.h"

#include "gui/widgets/dialogs.h"

#define FIRST_QUARK_TABLE_BYTES (2048 * sizeof(char *))

/* GTK 4.8's file chooser leaks file lists and tree paths while it is open, and GIO's threads leak
 * the errors of the calls that it cancels, which may be after it has closed. */
static _Thread_local gboolean on_main_thread;
static _Atomic gboolean chooser_is_open;
static _Atomic gboolean chooser_was_open;

static void on_windows_changed(GListModel *windows)
{
    gboolean found = FALSE;

    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GObject) window = g_list_model_get_item(windows, i);
        found = found || GTK_IS_FILE_CHOOSER(window);
    }
    chooser_is_open = found;
}

void rd6_gui_excuse_file_choosers(void)
{
    on_main_thread = TRUE;
    /* GIO abandons its MIME tables if a chooser is the first to ask for these folders. */
    g_content_type_get_mime_dirs();
    g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(on_windows_changed),
                     NULL);
}

void rd6_gui_end_excuses(void)
{
    chooser_was_open = FALSE;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the toolchain's names */
__attribute__((weak)) void __lsan_ignore_object(const void *block);
const char *__lsan_default_suppressions(void);
void __sanitizer_malloc_hook(const volatile void *block, size_t size);

/* A chooser leaks while it is built, before it is listed; the linker sends its callers here. */
__typeof__(rd6_choose_file_to_open) __real_rd6_choose_file_to_open, __wrap_rd6_choose_file_to_open,
    __real_rd6_choose_file_to_save, __wrap_rd6_choose_file_to_save;

void __wrap_rd6_choose_file_to_open(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data)
{
    chooser_is_open = chooser_was_open = TRUE;
    __real_rd6_choose_file_to_open(request, func, data);
}

void __wrap_rd6_choose_file_to_save(const Rd6FileRequest *request, Rd6FileFunc func, gpointer data)
{
    chooser_is_open = chooser_was_open = TRUE;
    __real_rd6_choose_file_to_save(request, func, data);
}

__typeof__(rd6_choose_file_for) __real_rd6_choose_file_for, __wrap_rd6_choose_file_for;

void __wrap_rd6_choose_file_for(const Rd6FileRequest *request, GCallback method, gpointer object)
{
    chooser_is_open = chooser_was_open = TRUE;
    __real_rd6_choose_file_for(request, method, object);
}

/* fontconfig links its patterns by offsets, in which the sanitizer sees no pointers. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig.so\n";
}

__attribute__((no_sanitize("address", "undefined"))) void
__sanitizer_malloc_hook(const volatile void *block, size_t size)
{
    /* GLib abandons its first table of quarks on purpose when it outgrows it. */
    static const volatile void *volatile quark_table;

    if (quark_table == NULL && size == FIRST_QUARK_TABLE_BYTES)
        quark_table = block;
    if (__lsan_ignore_object != NULL && (on_main_thread ? chooser_is_open : chooser_was_open))
        __lsan_ignore_object((const void *)block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
