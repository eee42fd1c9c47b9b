// A file in space, with `construction` entities by which its loose things can be held.
//
// Each body at a loose joint gets a point and three planes through it. A floating figure of points gets the
// plane and two lines of its base. Completion works on this file, and keeps the datums that it used.
#pragma once

#include <llvm/ADT/StringSet.h>

#include <memory>

#include "compiler/analysis/analysis.h"

namespace gcs::completion {

class Datums {
 public:
  struct Datum {
    std::uint32_t offset = 0;  ///< Where it goes in the original.
    std::string name;          ///< As a constraint writes it.
    std::string declaration;
    std::string text;  ///< With what sets it off from its neighbours.
  };

  /// Null if the figure needs none.
  static std::unique_ptr<Datums> add_to(const Source& source, const Model& model,
                                        const analysis::Analysis& analysis, Cancellation cancellation);
  Datums(const Source& original, std::vector<Datum> datums, Cancellation cancellation);

  const Source& source() const { return source_; }
  const Model& model() const { return model_; }
  const analysis::Analysis& analysis() const { return analysis_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }

  SourceRange in_original(SourceRange range) const {
    return {in_original(range.begin), in_original(range.end)};
  }
  /// The same edits of the original, with the datums that they name. `declarations` gets those.
  std::vector<Edit> in_original(const std::vector<Edit>& edits,
                                std::vector<std::string>* declarations = nullptr) const;

 private:
  std::string extend(const std::string& text);
  std::uint32_t in_original(std::uint32_t offset) const;

  std::vector<Datum> datums_;          ///< By offset.
  std::vector<std::uint32_t> starts_;  ///< Of each, in the new text.
  llvm::StringMap<std::size_t> by_name_;
  Source source_;
  Diagnostics diagnostics_;
  Model model_;
  Incidence incidence_;
  analysis::Analysis analysis_;
};

/// Whether it is named as a datum is. Other entities are preferred.
bool is_datum(const Entity& entity);

}  // namespace gcs::completion
