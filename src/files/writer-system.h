/* What writing a file needs from the system. */
#pragma once

#include <glib.h>
#include <glib/gstdio.h>

/* Opens `path` empty and in binary, without waiting for the reader of a pipe. -1 sets errno. */
int rd6_writer_system_open(const char *path);

/* Makes a new file from a name that ends in XXXXXX, and opens it in binary. */
int rd6_writer_system_open_draft(char *pattern, int mode);

/* Opens or makes `path`. Each write goes to its end, also while other programs write to it. */
int rd6_writer_system_open_to_append(const char *path);

/* Gives a new file the owner and permissions of the one that it replaces, as far as allowed. */
void rd6_writer_system_inherit(int fd, const GStatBuf *old);

/* Makes a renaming in `folder` survive a power cut, as far as possible. */
void rd6_writer_system_sync_folder(const char *folder);
