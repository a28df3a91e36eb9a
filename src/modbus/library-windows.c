/* On Windows, libmodbus neither takes an open port nor lets us wait on its own, so a Stop could not
 * interrupt the wait for a reply. Our frame finder does the work there. */
#include "modbus/library.h"

Rd6Library *rd6_library_new(Rd6Port *port, const Rd6Settings *settings)
{
    return NULL;
}

Rd6Library *rd6_library_new_tcp(Rd6Port *port)
{
    return NULL;
}
