#include "link/frame.h"

#include "base/i18n.h"

guint64 rd6_line_counts_errors(const Rd6LineCounts *counts)
{
    return counts->timeouts + counts->crc_errors + counts->exceptions + counts->strays;
}

const char *rd6_exception_label(guint code)
{
    switch (code) {
    case 1:
        return N_("illegal function");
    case 2:
        return N_("illegal data address");
    case 3:
        return N_("illegal data value");
    case 4:
        return N_("device failure");
    case 5:
        return N_("accepted, still working");
    case 6:
        return N_("device busy");
    default:
        return N_("unknown exception");
    }
}

guint16 rd6_crc16(const guint8 *bytes, gsize count)
{
    guint crc = 0xFFFF;

    for (gsize i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
    }
    return (guint16)crc;
}
