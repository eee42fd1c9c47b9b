// Numbers as text, whatever the locale. All that the project prints goes through here.
#pragma once

#include <string>

namespace gcs {

/// The fewest digits that read back as the same value. `plain` forbids an exponent.
void append_number(std::string& text, double value, bool plain = false);
std::string exact_text(double value);

/// With at most `digits` significant digits, and no "-0".
std::string number_text(double value, int digits = 6);

/// With at most `places` after the point, no trailing zeros and no "-0".
std::string decimal_text(double value, int places);

}  // namespace gcs
