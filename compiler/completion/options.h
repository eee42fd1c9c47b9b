// What is asked of completion, and what it gives.
#pragma once

#include <string>
#include <vector>

#include "compiler/planning/method.h"
#include "compiler/support/cancellation.h"
#include "compiler/support/diagnostic.h"

namespace gcs::completion {

inline constexpr std::array kMethods = {
    planning::MethodInfo{planning::Method::Auto, "auto",
                         "what a designer would add, unless a method below gives a simpler plan"},
    planning::MethodInfo{planning::Method::Tree, "tree", "the leaves that a tree decomposition lacks"},
    planning::MethodInfo{planning::Method::DTree, "dtree",
                         "what builds one primitive after another, around the rigid parts"},
    planning::MethodInfo{planning::Method::Reduction, "reduction",
                         "what makes the smallest loose clusters rigid, again and again"},
};

struct CompletionOptions {
  const Source* from = nullptr;  ///< A file whose constraints are candidates too.
  bool candidates_only = false;
  /// Takes as many candidates as are independent, even if the plan is then not explicit.
  bool any = false;
  /// One of `kMethods`.
  planning::Method method = planning::Method::Auto;
  std::size_t most_singly = 0;  ///< How many of the additions are also given one by one.
  Cancellation cancellation;
};

struct SingleAddition {
  std::string text;
  std::vector<std::string> entities;  ///< That it names.
  std::vector<Edit> edits;
};

struct Completion {
  std::vector<std::string> added;
  std::vector<Edit> edits;
  std::vector<SingleAddition> singly;
  int dof = 0;  ///< What is left.
  Diagnostics notes;
  Diagnostics notes_on_other;  ///< About `from`. If one is an error, nothing is added.
};

}  // namespace gcs::completion
