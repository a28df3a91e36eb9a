/* A temporary folder for a test program. G_TEST_OPTION_ISOLATE_DIRS would do, but leaks. */
#pragma once

/* Made at the first call, which also makes it the user's data folder, and removed at exit. */
const char *scratch_folder(void);

void remove_tree(const char *path);
