// Loads a plan, trusting nothing in its text.
#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>
#include <variant>

#include "solver/format/json_writer.h"
#include "solver/format/plan_schema.h"
#include "solver/format/plan_validation.h"
#include "solver/plan_file.h"

namespace gcs {
namespace {

using Json = nlohmann::json;
using format::schema::Table;

/// A plan nests five deep. The rest is room for fields that this version does not know.
constexpr int kMaxNesting = 32;

class Damage : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class PlanReader {
 public:
  /// Indices are checked against `plan`, which is the one being filled.
  PlanReader(const Json& root, const Plan& plan) : object_(&root), plan_(plan) {}

  template <class T>
  void field(std::string_view key, T& value) {
    if (!read_member(key, value)) refuse('"' + std::string(key) + "\" is missing");
  }
  template <class T>
  void field(std::string_view key, std::optional<T>& value) {
    if (T given{}; read_member(key, given)) value = std::move(given);
  }
  template <class T>
  void optional(std::string_view key, T& value) {
    read_member(key, value);
  }
  template <class T>
  void index(std::string_view key, T& value, Table table) {
    field(key, value);
    path_.emplace_back(key);
    check_index(value, table);
    path_.pop_back();
  }
  void slot_or_none(std::string_view key, Slot& slot) {
    std::optional<Slot> given;
    index(key, given, Table::Slots);
    slot = given.value_or(kNoSlot);
  }

 private:
  [[noreturn]] void refuse(const std::string& reason) const {
    std::string where;
    for (const auto& part : path_) {
      if (const auto* key = std::get_if<std::string_view>(&part)) {
        where.append(where.empty() ? "" : ".").append(*key);
      } else {
        where.append("[").append(std::to_string(std::get<std::size_t>(part))).append("]");
      }
    }
    throw Damage(where.empty() ? reason : where + ": " + reason);
  }

  void require(bool holds, const char* otherwise) const {
    if (!holds) refuse(otherwise);
  }

  std::pair<std::size_t, std::string_view> size_and_noun(Table table) const {
    switch (table) {
      case Table::Slots:
        return {plan_.slot_count, "slot"};
      case Table::Statements:
        return {plan_.statements.size(), "statement"};
      case Table::Entities:
        return {plan_.entities.size(), "entity"};
      case Table::Systems:
        return {plan_.systems.size(), "system"};
      case Table::Clusters:
        return {plan_.clusters.size(), "cluster"};
    }
    return {};
  }

  void check_index(std::uint64_t position, Table table) const {
    const auto [size, noun] = size_and_noun(table);
    if (position >= size) refuse("there is no " + std::string(noun) + ' ' + std::to_string(position));
  }
  template <class T>
  void check_index(const std::optional<T>& position, Table table) const {
    if (position) check_index(*position, table);
  }
  template <std::ranges::range List>
  void check_index(const List& positions, Table table) const {
    for (const std::uint32_t position : positions) check_index(position, table);
  }

  template <class T>
  bool read_member(std::string_view key, T& value) {
    const auto member = object_->find(key);
    if (member == object_->end()) return false;
    path_.emplace_back(key);
    read(*member, value);
    path_.pop_back();
    return true;
  }

  void read(const Json& json, bool& value) const {
    require(json.is_boolean(), "must be true or false");
    value = json.get<bool>();
  }

  void read(const Json& json, std::uint32_t& value) const {
    require(json.is_number_unsigned() && json.get<std::uint64_t>() <= UINT32_MAX,
            "must be a whole number from 0 to 4294967295");
    value = json.get<std::uint32_t>();
  }

  /// Signed numbers are powers of a unit, or the space.
  void read(const Json& json, int& value) const {
    require(json.is_number_integer() && std::abs(json.get<double>()) <= INT16_MAX,
            "must be a small whole number");
    value = json.get<int>();
  }

  void read(const Json& json, double& value) const {
    using Limits = std::numeric_limits<double>;
    if (json.is_number()) {
      value = json.get<double>();
      return;
    }
    const std::string_view word = json.is_string() ? text_of(json) : "";
    require(word == "nan" || word == "inf" || word == "-inf", "must be a number");
    value = word == "nan" ? Limits::quiet_NaN() : Limits::infinity();
    if (word == "-inf") value = -value;
  }

  std::string_view text_of(const Json& json) const {
    require(json.is_string(), "must be a string");
    return json.get_ref<const std::string&>();
  }

  void read(const Json& json, std::string& value) const { value = text_of(json); }

  void read(const Json& json, Instruction& instruction) const {
    require(json.is_array() && !json.empty(), "must be a list of an op and its slots");
    const std::string name(text_of(json.front()));
    const std::optional<Op> op = op_named(name);
    if (!op) refuse("there is no op \"" + name + '"');
    const std::size_t operands = info(*op).operands;
    if (json.size() != 2 + operands) {
      refuse('"' + name + "\" takes " + std::to_string(1 + operands) + " slots");
    }
    instruction.op = *op;
    read(json[1], instruction.result);
    check_index(std::uint64_t{instruction.result} + info(*op).results - 1, Table::Slots);
    for (std::size_t i = 0; i < operands; ++i) {
      read(json[2 + i], instruction.operands.at(i));
      check_index(instruction.operands.at(i), Table::Slots);
    }
  }

  template <class T>
  void read(const Json& json, std::vector<T>& items) {
    require(json.is_array(), "must be a list");
    for (const Json& item : json) {
      path_.emplace_back(items.size());
      read(item, items.emplace_back());
      path_.pop_back();
    }
  }

  template <class T, std::size_t Size>
  void read(const Json& json, std::array<T, Size>& items) const {
    if (!json.is_array() || json.size() != Size) refuse("must be a list of " + std::to_string(Size));
    for (std::size_t i = 0; i < Size; ++i) read(json[i], items.at(i));
  }

  template <class Enum>
    requires std::is_enum_v<Enum>
  void read(const Json& json, Enum& value) const {
    const auto names = format::schema::names(value);
    const auto found = std::ranges::find(names, text_of(json));
    if (found == names.end()) refuse('"' + std::string(text_of(json)) + "\" is not known");
    value = static_cast<Enum>(found - names.begin());
  }

  template <class Record>
    requires(std::is_class_v<Record> && !std::ranges::range<Record> && !std::same_as<Record, Instruction>)
  void read(const Json& json, Record& record) {
    require(json.is_object(), "must be an object");
    const Json* const outer = std::exchange(object_, &json);
    format::schema::describe(*this, record);
    object_ = outer;
  }

  const Json* object_;
  const Plan& plan_;
  std::vector<std::variant<std::string_view, std::size_t>> path_;
};

Json parse(std::string_view text) {
  if (format::nests_deeper(text, kMaxNesting)) throw Damage("its lists and objects nest too deep");
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    if (error.byte > text.size()) throw Damage("it is cut short");
    const auto line = 1 + std::ranges::count(text.substr(0, error.byte - 1), '\n');
    throw Damage("line " + std::to_string(line) + " is not valid JSON");
  } catch (const Json::out_of_range&) {
    throw Damage("a number in it is too large");
  }
}

bool has_plan_format(const Json& root) {
  const auto format = root.find("format");
  return format != root.end() && format->is_string() &&
         format->get_ref<const std::string&>() == format::schema::kFormat;
}

LoadedPlan read_plan(std::string_view text) {
  const Json root = parse(text);
  if (!has_plan_format(root)) return {.error = R"(this is not a plan: its "format" is not "gcs-plan")"};

  Plan plan;
  PlanReader reader(root, plan);
  std::uint32_t version = 0;
  reader.field("version", version);
  if (version > kPlanVersion) {
    return {.error = "the plan has version " + std::to_string(version) + ", and this program reads version " +
                     std::to_string(kPlanVersion) + "; compile it again from its source"};
  }
  if (version == 0) throw Damage("version: must be at least 1");

  format::schema::describe(reader, plan);
  // Every slot that matters is named in the file, so a few bytes cannot ask for gigabytes of workspace.
  if (plan.slot_count > text.size()) throw Damage("slot_count: is more than a file of this size can use");
  if (const std::optional<std::string> fault = format::find_inconsistency(plan)) throw Damage(*fault);
  return {.plan = std::move(plan)};
}

}  // namespace

bool looks_like_plan(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && text[first] == '{';
}

LoadedPlan load_plan(std::string_view text) {
  try {
    return read_plan(text);
  } catch (const Damage& damage) {
    return {.error = std::string("the plan is damaged: ") + damage.what()};
  }
}

}  // namespace gcs
