// Numbers as spreadsheets write them, in any locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gcs::gcsc::sweep {

struct CellNumber {
  std::optional<double> value;
  std::string_view unit;  ///< What follows the digits.
  std::string problem;    ///< If there is no value.
};

/// '.' or ',' if the cell can be read in only one way, and has a decimal mark or thousands; else 0.
char decimal_mark_shown(std::string_view cell);

/// Reads a cell that could go either way, such as 1,250, only with the mark that the table is `known` to use,
/// or else if it has the mark that is `usual` with the table's separator.
CellNumber read_number(std::string_view cell, char known, char usual);

}  // namespace gcs::gcsc::sweep
