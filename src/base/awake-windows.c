/* Keeping Windows awake, through the execution state of this thread. */
#include "base/awake.h"

#include <windows.h>

struct Rd6Awake {
    EXECUTION_STATE before;
};

Rd6Awake *rd6_awake_new(const char *reason)
{
    EXECUTION_STATE before = SetThreadExecutionState(ES_CONTINUOUS | ES_SYSTEM_REQUIRED);

    return before != 0 ? g_memdup2(&(Rd6Awake){before}, sizeof(Rd6Awake)) : NULL;
}

void rd6_awake_free(Rd6Awake *awake)
{
    SetThreadExecutionState(ES_CONTINUOUS | awake->before);
    g_free(awake);
}
