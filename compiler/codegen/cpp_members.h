// The members of a generated struct. Names that differ only in their indices make up an array.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/codegen/cpp_text.h"

namespace gcs::codegen::cpp {

struct Field {
  std::string name;  ///< As the source has it.
  std::string type;
  std::string initial;  ///< Empty for zeros.
  std::string remark;   ///< What follows its name in a comment.
};

struct Members {
  std::string declarations;
  std::vector<std::string> access;  ///< By field: "width", "bay_top[3]".
};

Members members_of(std::span<const Field> fields, Scope scope);

}  // namespace gcs::codegen::cpp
