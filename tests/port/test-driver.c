/* What is asked of a serial port's driver, on a pseudo-terminal with a stand-in driver. */
#include "port/ftdi-driver.h"
#include "port/serial.h"
#include "support/rig.h"

#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>

static GPtrArray *list_nothing(void)
{
    return g_ptr_array_new();
}

/* Gives the driver's flags while the port is open. */
static int open_and_close(int flags, gboolean refuses)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);

    g_assert_no_errno(unlockpt(master));
    driver_flags = flags;
    driver_refuses = refuses;

    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(ptsname(master), list_nothing);
    Rd6Port *port = rd6_connector_open(connector, &RD6_SETTINGS_FACTORY, NULL);
    int while_open = driver_flags;

    g_assert_nonnull(port);
    rd6_port_close(port);
    close(master);
    g_assert_cmphex(driver_flags, ==, flags);
    return while_open;
}

static void test_it_is_asked_for_and_put_back(void)
{
    g_assert_cmphex(open_and_close(ASYNC_SKIP_TEST, FALSE), ==,
                    ASYNC_SKIP_TEST | ASYNC_LOW_LATENCY);
}

static void test_the_users_own_setting_stays(void)
{
    g_assert_cmphex(open_and_close(ASYNC_LOW_LATENCY, FALSE), ==, ASYNC_LOW_LATENCY);
}

static void test_a_refusal_does_not_prevent_opening(void)
{
    g_assert_cmphex(open_and_close(0, TRUE), ==, 0);
}

static void test_a_listening_port_cannot_transmit(void)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    Rd6Settings settings = RD6_SETTINGS_FACTORY;
    struct termios left;

    g_assert_no_errno(unlockpt(master));
    g_assert_cmphex(driver_lowered_lines, ==, 0);
    settings.listens_only = TRUE;

    g_autoptr(Rd6Connector) connector =
        rd6_serial_connector_new_listed(ptsname(master), list_nothing);
    Rd6Port *port = rd6_connector_open(connector, &settings, NULL);
    g_assert_cmphex(driver_lowered_lines, ==, TIOCM_RTS | TIOCM_DTR);
    g_assert_false(port->ops->write(port, (const guint8[]){1}, 1, NULL));
    rd6_port_close(port);
    g_assert_no_errno(tcgetattr(master, &left));
    g_assert_false(left.c_lflag & ECHO);
    close(master);
}

static void test_the_remedy_names_the_adapter(void)
{
    g_autofree char *remedy = rd6_serial_explain_latency("/no-such-folder/ttyUSB7");

    ASSERT_HOLDS(remedy, "/sys/bus/usb-serial/devices/ttyUSB7/latency_timer");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/driver/low-latency-is-asked-for-and-put-back",
                    test_it_is_asked_for_and_put_back);
    g_test_add_func("/driver/the-users-own-setting-stays", test_the_users_own_setting_stays);
    g_test_add_func("/driver/a-refusal-does-not-prevent-opening",
                    test_a_refusal_does_not_prevent_opening);
    g_test_add_func("/driver/the-remedy-names-the-adapter", test_the_remedy_names_the_adapter);
    g_test_add_func("/driver/a-listening-port-cannot-transmit",
                    test_a_listening_port_cannot_transmit);
    return g_test_run();
}
