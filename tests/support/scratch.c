#include "support/scratch.h"

#include <glib/gstdio.h>
#include <stdlib.h>

static char *folder;

void remove_tree(const char *path)
{
    GDir *entries = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);

    for (const char *name; entries != NULL && (name = g_dir_read_name(entries)) != NULL;) {
        g_autofree char *inner = g_build_filename(path, name, NULL);
        remove_tree(inner);
    }
    g_clear_pointer(&entries, g_dir_close);
    g_remove(path);
}

static void remove_folder(void)
{
    remove_tree(folder);
}

const char *scratch_folder(void)
{
    if (folder == NULL) {
        folder = g_dir_make_tmp("rd6-test-XXXXXX", NULL);
        g_assert_nonnull(folder);
        g_setenv("XDG_DATA_HOME", folder, TRUE);
        g_assert_cmpint(atexit(remove_folder), ==, 0);
    }
    return folder;
}
