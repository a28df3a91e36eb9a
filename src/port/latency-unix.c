#include "port/latency-unix.h"

#include <linux/serial.h>
#include <sys/ioctl.h>

gboolean rd6_terminal_set_low_latency(int fd, gboolean low)
{
    struct serial_struct serial = {0};

    if (ioctl(fd, TIOCGSERIAL, &serial) != 0 || ((serial.flags & ASYNC_LOW_LATENCY) != 0) == low)
        return FALSE;
    serial.flags ^= (int)ASYNC_LOW_LATENCY;
    return ioctl(fd, TIOCSSERIAL, &serial) == 0;
}
