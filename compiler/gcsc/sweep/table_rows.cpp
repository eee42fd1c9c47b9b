// The separator and the header are those with which a row near the top names the most params.
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "compiler/gcsc/common/files.h"
#include "compiler/gcsc/common/settings.h"
#include "compiler/gcsc/sweep/cell_number.h"
#include "compiler/gcsc/sweep/csv.h"
#include "compiler/gcsc/sweep/rows.h"
#include "compiler/model/units.h"
#include "compiler/support/encoding.h"
#include "compiler/support/spelling.h"

namespace gcs::gcsc::sweep {
namespace {

constexpr std::size_t kMostRowsAboveHeader = 50;

struct Heading {
  llvm::StringRef name;
  llvm::StringRef unit;
};

/// "width", "width (in)", "width [in]", "width / in", "width, in" or "width in".
Heading heading_of(llvm::StringRef cell) {
  cell = cell.ltrim("# ");
  const llvm::StringRef breaks = " ([/,\n";
  llvm::StringRef name = cell.take_front(cell.find_first_of(breaks));
  // An index is part of the name.
  if (const std::size_t end = cell.find_first_not_of("0123456789-, ", name.size() + 1);
      cell.substr(name.size()).startswith("[") && end > name.size() + 1 && cell.substr(end).startswith("]"))
    name = cell.take_front(end + 1);
  const llvm::StringRef rest = cell.drop_front(name.size()).ltrim(" \n");
  const llvm::StringRef unit = rest.trim(" ([/,\n])");
  const bool is_unit = rest.startswith("(") || rest.startswith("[") || find_unit(unit.lower()) != nullptr ||
                       !unit_meant(unit.lower()).empty();
  return is_unit && !unit.contains(',') && !unit.contains(';') && !unit.contains('\t') ? Heading{name, unit}
                                                                                       : Heading{cell};
}

/// Whatever its case, if that leaves only one.
std::optional<std::size_t> param_for(const Plan& plan, llvm::StringRef name) {
  if (const std::optional<std::size_t> exact = plan.find_param(canonical_name(name))) return exact;
  const auto matches = [&](const PlanParam& param) { return name.equals_insensitive(param.name); };
  if (plan.find_measure(name) || std::ranges::count_if(plan.params, matches) != 1) return std::nullopt;
  return std::ranges::find_if(plan.params, matches) - plan.params.begin();
}

/// "A" to "Z", then "AA".
std::string column_letters(std::size_t column) {
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + ((column - 1) % 26)));
  return letters;
}

/// The top of the table as one separator divides it, and the row that then names the most params.
struct HeaderGuess {
  char separator = ',';
  std::vector<CsvRecord> rows;
  std::size_t header = 0;
  std::ptrdiff_t params_named = 0;

  HeaderGuess(const Plan& plan, std::string_view head, char tried) : separator(tried) {
    std::istringstream stream{std::string(head)};
    CsvReader reader(stream, "");
    reader.set_separator(separator);
    try {
      for (CsvRecord record; reader.read(record);) rows.push_back(record);
    } catch (const CallError&) {
      rows.emplace_back();  // The head may end within a quote; if the table does, reading it will say so.
    }
    for (std::size_t row = 0; row < std::min(rows.size(), kMostRowsAboveHeader); ++row) {
      const std::ptrdiff_t count = std::ranges::count_if(rows[row].cells, [&](const std::string& cell) {
        return param_for(plan, heading_of(cell).name).has_value();
      });
      if (count <= params_named) continue;
      header = row;
      params_named = count;
    }
  }
};

HeaderGuess guess_header(const Plan& plan, llvm::StringRef head) {
  if (llvm::StringRef rest = head.ltrim('"'); rest.consume_front_insensitive("sep=") && !rest.empty())
    return {plan, head, rest.front()};
  // The first is also that of a single column, where a comma can only be a decimal mark.
  HeaderGuess best(plan, head, '\t');
  const auto merit = [](const HeaderGuess& guess) {
    return std::pair(guess.params_named, guess.params_named > 0 ? guess.rows[guess.header].cells.size() : 0);
  };
  for (const char separator : {',', ';', '|'}) {
    HeaderGuess guess(plan, head, separator);
    if (merit(guess) > merit(best)) best = std::move(guess);
  }
  return best;
}

class TableRows : public Rows {
 public:
  TableRows(const Plan& plan, std::string_view path, const Console& console)
      : plan_(plan), name_(source_name(path)), stream_(open_file(path, console)), reader_(*stream_, name_) {
    const HeaderGuess guess = guess_header(plan, reader_.head());
    reader_.set_separator(guess.separator);
    if (guess.params_named == 0) refuse_header();
    for (std::size_t row = 0; row <= guess.header; ++row) reader_.read(record_);
    width_ = record_.cells.size();
    read_header(console);
    usual_mark_ = guess.separator == ';' ? ',' : '.';
    learn_decimal_mark(guess);
  }

  const std::vector<std::size_t>& params() const override { return params_; }

  bool next(std::span<double> values) override {
    if (!reader_.read(record_)) return false;
    if (record_.cells.size() > width_) {
      fail(record_.cells.size() - 1,
           quote(record_.cells.back()) + " has no header; a cell that holds the separator needs quotes");
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) values[i] = read_cell(columns_[i]);
    return true;
  }

 private:
  struct ParamColumn {
    std::size_t index = 0;
    const PlanParam* param = nullptr;
    double factor = 1;                ///< That of the header's unit.
    llvm::StringMap<double> factors;  ///< Those of the units in its cells.
  };

  std::string place(std::size_t column) const {
    return name_ + ':' + std::to_string(record_.line) + ": column " + column_letters(column) + ": ";
  }
  [[noreturn]] void fail(std::size_t column, const std::string& message) const {
    throw CallError::table(place(column) + message);
  }

  [[noreturn]] void refuse_header() {
    if (!reader_.read(record_))
      throw CallError::table(name_ + " is empty; it needs a header that names params");
    const llvm::StringRef first(record_.cells[0]);
    fail(0, "the header must name params, and " +
                unknown("param", heading_of(first.substr(0, first.find_first_of(",;")).take_front(60)).name,
                        names_of(plan_.params)));
  }

  double factor_of(const ParamColumn& column, llvm::StringRef written) const {
    if (written.empty() || written == "-") return 1;
    std::string unit = written == "\"" ? "in" : written.lower();
    if (find_unit(unit) == nullptr) unit = unit_meant(unit);
    if (unit.empty()) throw CallError::usage(quote(written) + " is not a unit");
    return evaluate(plan_, *column.param, "1 " + unit);
  }

  /// A column that looks like a misspelt param is refused, since the sweep would run without it.
  void pass_over(std::size_t index, const Console& console) const {
    const llvm::StringRef name = heading_of(record_.cells[index]).name;
    Speller speller(name);
    for (const PlanParam& param : plan_.params) speller.consider(param.name);
    if (name.size() > 3 && !speller.best().empty() && !plan_.find_measure(name))
      fail(index, unknown("param", name, names_of(plan_.params)));
    *console.err << "gcsc: warning: "
                 << printable(place(index) + quote(name) + " is not a param, and is left out") << '\n';
  }

  void read_header(const Console& console) {
    for (std::size_t index = 0; index < width_; ++index) {
      const Heading heading = heading_of(record_.cells[index]);
      const std::optional<std::size_t> param = param_for(plan_, heading.name);
      if (!param) {
        if (!heading.name.empty()) pass_over(index, console);
        continue;
      }
      if (std::ranges::count(params_, *param) > 0) fail(index, quote(heading.name) + " has a column already");
      params_.push_back(*param);
      ParamColumn& column = columns_.emplace_back(ParamColumn{index, &plan_.params[*param]});
      try {
        column.factor = factor_of(column, heading.unit);
      } catch (const CallError& error) {
        fail(index, error.what());
      }
    }
  }

  /// A table that shows both marks tells nothing.
  void learn_decimal_mark(const HeaderGuess& guess) {
    bool points = false;
    bool commas = false;
    for (const CsvRecord& row : std::span(guess.rows).subspan(guess.header + 1)) {
      for (const ParamColumn& column : columns_) {
        const char mark =
            column.index < row.cells.size() ? decimal_mark_shown(row.cells[column.index]) : '\0';
        points = points || mark == '.';
        commas = commas || mark == ',';
      }
    }
    if (points != commas) known_mark_ = points ? '.' : ',';
  }

  double read_cell(ParamColumn& column) {
    if (column.index >= record_.cells.size() || record_.cells[column.index].empty())
      fail(column.index, quote(column.param->name) + " has no value");
    const std::string& cell = record_.cells[column.index];
    CellNumber number = read_number(cell, known_mark_, usual_mark_);
    if (number.value && !number.unit.empty() && column.factors.count(number.unit) == 0) {
      try {
        column.factors.try_emplace(number.unit, factor_of(column, number.unit));
      } catch (const CallError& error) {
        number = {.problem = error.what()};
      }
    }
    if (number.value) {
      const double value =
          *number.value * (number.unit.empty() ? column.factor : column.factors[number.unit]);
      if (std::isfinite(value)) return value;
      number.problem = "it is too large";
    }
    fail(column.index,
         "cannot read " + quote(cell) + " as " + quote(column.param->name) + ": " + number.problem);
  }

  const Plan& plan_;
  std::string name_;
  std::unique_ptr<std::istream> stream_;
  CsvReader reader_;
  CsvRecord record_;
  std::size_t width_ = 0;
  std::vector<std::size_t> params_;
  std::vector<ParamColumn> columns_;
  char known_mark_ = 0;
  char usual_mark_ = '.';
};

}  // namespace

std::unique_ptr<Rows> table_rows(const Plan& plan, std::string_view path, const Console& console) {
  return std::make_unique<TableRows>(plan, path, console);
}

}  // namespace gcs::gcsc::sweep
