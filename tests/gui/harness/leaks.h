/* The reports of LeakSanitizer that are not ours. Without a sanitizer this has no effect. */
#pragma once

/* Once GTK has started. */
void rd6_gui_excuse_file_choosers(void);
/* Before each case. */
void rd6_gui_end_excuses(void);
