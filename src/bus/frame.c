#include "bus/frame.h"

guint64 rd6_line_counts_errors(const Rd6LineCounts *counts)
{
    return counts->timeouts + counts->crc_errors + counts->exceptions + counts->strays;
}
