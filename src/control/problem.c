/* The snapshot's `problem`, which can stand for longer than the language does. */
#include "control/drive-private.h"

void rd6_drive_set_problem(Rd6Drive *drive, const char *format, ...)
{
    const char *end;
    va_list args;

    drive->problem_msgid = NULL;
    va_start(args, format);
    g_vsnprintf(drive->now.problem, sizeof drive->now.problem, format, args);
    va_end(args);
    g_utf8_validate(drive->now.problem, -1, &end);
    drive->now.problem[end - drive->now.problem] = '\0';
}

void rd6_drive_set_fixed_problem(Rd6Drive *drive, const char *msgid)
{
    rd6_drive_set_problem(drive, "%s", _(msgid));
    drive->problem_msgid = msgid;
}

/* A silent link needs nothing here: each attempt to get it back explains it anew. */
gboolean rd6_drive_restate_problem(Rd6Drive *drive, GError **error)
{
    const Rd6Snapshot *now = &drive->now;

    if (*now->problem == '\0')
        return TRUE;
    if (now->link == RD6_LINK_ONLINE && !now->is_rd6)
        return rd6_connection_identify(drive, error);
    if (now->link == RD6_LINK_PORT_GONE)
        rd6_drive_set_problem(drive, _("The port %s has gone. Plug the adapter in again."),
                              now->port);
    else if (drive->problem_msgid != NULL)
        rd6_drive_set_fixed_problem(drive, drive->problem_msgid);
    return TRUE;
}
