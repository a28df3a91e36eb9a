/* A capture's plots as SVG within the report, whose style sheet colours them. */
#pragma once

#include "record/capture.h"

void rd6_svg_add_capture(GString *html, const Rd6Capture *capture, Rd6Scale scale);
