#include "port/rate-unix.h"

#include <asm/termbits.h>
#include <sys/ioctl.h>

gboolean rd6_terminal_set_rate(int fd, guint baud)
{
    struct termios2 line;

    if (ioctl(fd, TCGETS2, &line) != 0)
        return FALSE;
    line.c_cflag = (line.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
    line.c_ispeed = line.c_ospeed = baud;
    return ioctl(fd, TCSETS2, &line) == 0;
}

guint rd6_terminal_get_rate(int fd)
{
    struct termios2 line;

    return ioctl(fd, TCGETS2, &line) == 0 ? line.c_ospeed : 0;
}
