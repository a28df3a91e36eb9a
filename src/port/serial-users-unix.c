#include "port/serial-users-unix.h"

#include "base/error.h"
#include "base/i18n.h"

#include <grp.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static char *process_name(gint64 pid)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/comm", (int)pid);
    g_autofree char *name = NULL;

    if (pid <= 0 || !g_file_get_contents(path, &name, NULL, NULL))
        return NULL;
    return g_utf8_make_valid(g_strchomp(name), -1);
}

int rd6_serial_lock_file_owner(const char *device)
{
    g_autofree char *base = g_path_get_basename(device);
    g_autofree char *path = g_strconcat("/var/lock/LCK..", base, NULL);
    g_autofree char *text = NULL;

    if (!g_file_get_contents(path, &text, NULL, NULL))
        return 0;

    gint64 pid = g_ascii_strtoll(text, NULL, 10);
    g_autofree char *alive = process_name(pid);
    return alive != NULL ? (int)pid : 0;
}

/* Linux lists each flock() with its process and the file's device and inode. */
static int flock_owner(const char *device)
{
    g_autofree char *locks = NULL;
    struct stat status;

    if (stat(device, &status) != 0 || !g_file_get_contents("/proc/locks", &locks, NULL, NULL))
        return 0;

    g_autofree char *pattern =
        g_strdup_printf("FLOCK +\\w+ +\\w+ +(\\d+) %02x:%02x:%lu ", major(status.st_dev),
                        minor(status.st_dev), (gulong)status.st_ino);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, locks, 0, &match))
        return 0;

    g_autofree char *pid = g_match_info_fetch(match, 1);
    return (int)g_ascii_strtoll(pid, NULL, 10);
}

void rd6_serial_set_busy(GError **error, const char *path, const char *device)
{
    int pid = rd6_serial_lock_file_owner(device);
    if (pid == 0)
        pid = flock_owner(device);

    g_autofree char *name = process_name(pid);
    if (name != NULL) {
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("The port %s is in use by another program: %s (process %d). Close it or "
                        "disconnect it, then try again."),
                      path, name, pid);
        return;
    }
    rd6_set_error(error, RD6_ERROR_PORT,
                  _("The port %s is in use by another program, probably ModemManager, brltty or a "
                    "second copy of RD6 Setup. Close that program, then try again."),
                  path);
}

/* Whoever makes a pseudo-terminal often keeps both of its ends open, and reads only the other. */
static gboolean shares_device(int pid, const char *device)
{
    g_autofree char *folder = g_strdup_printf("/proc/%d/fd", pid);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    gboolean has_device = FALSE;

    for (const char *name; files != NULL && (name = g_dir_read_name(files)) != NULL;) {
        g_autofree char *link = g_build_filename(folder, name, NULL);
        g_autofree char *target = g_file_read_link(link, NULL);

        if (target != NULL && g_str_has_suffix(target, "/ptmx") &&
            g_str_has_prefix(device, "/dev/pts/"))
            return FALSE;
        has_device |= g_strcmp0(target, device) == 0;
    }
    return has_device;
}

char *rd6_serial_explain_sharing(const char *path, int fd, gboolean bytes_stolen)
{
    g_autofree char *link = g_strdup_printf("/proc/self/fd/%d", fd);
    g_autofree char *device = g_file_read_link(link, NULL);
    g_autoptr(GDir) processes = device != NULL ? g_dir_open("/proc", 0, NULL) : NULL;

    for (const char *entry; processes != NULL && (entry = g_dir_read_name(processes)) != NULL;) {
        int pid = (int)g_ascii_strtoll(entry, NULL, 10);
        g_autofree char *name =
            pid > 0 && pid != getpid() && shares_device(pid, device) ? process_name(pid) : NULL;

        if (name != NULL)
            return g_strdup_printf(_("The port %s is also open in another program, which may take "
                                     "the replies: %s (process %d). Close that program."),
                                   path, name, pid);
    }
    return bytes_stolen
               ? g_strdup_printf(_("The replies on %s are being read by another program, "
                                   "probably ModemManager or a terminal. Close that program."),
                                 path)
               : NULL;
}

void rd6_serial_set_denied(GError **error, const char *path)
{
    struct stat status;
    struct group entry, *group = NULL;
    char strings[4096];

    if (stat(path, &status) == 0)
        getgrgid_r(status.st_gid, &entry, strings, sizeof strings, &group);
    if (group == NULL) {
        rd6_set_error(error, RD6_ERROR_PORT,
                      _("Permission denied for the port %s. Ask its owner for access."), path);
        return;
    }
    rd6_set_error(error, RD6_ERROR_PORT,
                  _("Permission denied for the port %s, which belongs to the group %s. Join it "
                    "with “sudo usermod -aG %s %s”, then log in again."),
                  path, group->gr_name, group->gr_name, g_get_user_name());
}
