/* Stands in for the driver of an FTDI adapter behind every terminal of the program that includes
 * it. Like that driver, it keeps the flags after closing, and lets a user change only some. */
#pragma once

#include <errno.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static int driver_flags = ASYNC_SKIP_TEST;
static int driver_refuses;
static int driver_lowered_lines;

static int drive(int fd, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    struct serial_struct *serial = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCGSERIAL) {
        *serial = (struct serial_struct){.flags = driver_flags};
        return 0;
    }
    if (request == TIOCMBIC) {
        driver_lowered_lines |= *(int *)(void *)serial;
        return 0;
    }
    if (request != TIOCSSERIAL)
        return (int)syscall(SYS_ioctl, fd, request, serial);
    if (driver_refuses || ((serial->flags ^ driver_flags) & ~ASYNC_USR_MASK)) {
        errno = EPERM;
        return -1;
    }
    driver_flags = serial->flags;
    return 0;
}

__typeof__(ioctl) ioctl __attribute__((alias("drive")));
