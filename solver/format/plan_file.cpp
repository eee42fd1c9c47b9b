// Saves a plan. plan_reader.cpp loads one.
#include "solver/plan_file.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "solver/format/json_writer.h"
#include "solver/format/plan_schema.h"

namespace gcs {
namespace {

using format::Lines;

/// Ten, so that a reader can count to a slot's initial value.
constexpr std::size_t kNumbersPerLine = 10;

class PlanWriter {
 public:
  explicit PlanWriter(format::JsonWriter& json) : json_(json) {}

  template <class T>
  void field(std::string_view key, const T& value) {
    json_.key(key);
    write(value);
  }
  template <class T>
  void field(std::string_view key, const std::optional<T>& value) {
    if (value) field(key, *value);
  }
  template <class T>
  void optional(std::string_view key, const T& value) {
    if constexpr (std::ranges::range<T>) {
      if (!value.empty()) field(key, value);
    } else if (value != T{}) {
      field(key, value);
    }
  }
  template <class T>
  void index(std::string_view key, const T& value, format::schema::Table /*table*/) {
    field(key, value);
  }
  void slot_or_none(std::string_view key, Slot slot) {
    if (slot != kNoSlot) field(key, slot);
  }

 private:
  void write(bool value) { json_.boolean(value); }
  void write(int value) { json_.integer(value); }
  void write(std::uint32_t value) { json_.integer(value); }
  void write(const std::string& value) { json_.string(value); }

  void write(double value) {
    if (std::isfinite(value)) {
      json_.number(value);
    } else if (std::isnan(value)) {
      json_.string("nan");
    } else {
      json_.string(value > 0 ? "inf" : "-inf");
    }
  }

  void write(const Instruction& instruction) {
    const OpInfo& op = info(instruction.op);
    json_.begin_array();
    json_.string(op.name);
    write(instruction.result);
    for (const Slot operand : std::span(instruction.operands).first(op.operands)) write(operand);
    json_.end_array();
  }

  void write(const std::vector<double>& numbers) {
    json_.begin_array(Lines::PerItem);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (i % kNumbersPerLine != 0) json_.continue_line();
      write(numbers[i]);
    }
    json_.end_array();
  }

  template <std::ranges::range List>
  void write(const List& items) {
    using Item = typename List::value_type;
    const Lines lines = std::is_aggregate_v<Item> ? Lines::PerItem : Lines::One;
    json_.array(items, [&](const Item& item) { write(item); }, lines);
  }

  template <class T>
    requires(!std::ranges::range<T>)
  void write(const T& value) {
    if constexpr (std::is_enum_v<T>) {
      json_.string(format::schema::names(value).at(static_cast<std::size_t>(value)));
    } else {
      constexpr bool kHoldsCode = std::same_as<T, EquationSystem> || std::same_as<T, Relaxation>;
      json_.begin_object(kHoldsCode ? Lines::PerItem : Lines::One);
      format::schema::describe(*this, value);
      json_.end_object();
    }
  }

  format::JsonWriter& json_;
};

/// Version 1 would take clearances for equations, and let a finished figure jump as it relaxes. Version 2
/// has no floor, and version 3 no frames.
int version_of(const Plan& plan) {
  if (std::ranges::find(plan.entities, ShapeKind::Frame, &PlanEntity::kind) != plan.entities.end()) return 4;
  const auto has_floor = [](const auto& code) {
    return std::ranges::find(code.instructions, Op::Floor, &Instruction::op) != code.instructions.end();
  };
  if (has_floor(plan) || std::ranges::any_of(plan.systems, has_floor) ||
      (plan.relaxation && has_floor(plan.relaxation->system)))
    return 3;
  return plan.relaxation && (plan.relaxation->clearances > 0 || plan.relaxation->determined) ? 2 : 1;
}

}  // namespace

std::string_view name_of(ShapeKind kind) { return schema_of(kind).name; }

std::string_view name_of(StepClass step_class) {
  return format::schema::names(step_class).at(static_cast<std::size_t>(step_class));
}

std::string save_plan(const Plan& plan) {
  constexpr std::size_t kBytesPerRecord = 120;
  format::JsonWriter json;
  json.reserve(kBytesPerRecord * (plan.statements.size() + plan.entities.size() + plan.instructions.size() +
                                  plan.steps.size() + plan.checks.size()));
  json.begin_object(Lines::PerItem);
  json.key("format").string(format::schema::kFormat);
  json.key("version").integer(version_of(plan));
  format::write_summary(json.key("summary"), plan.summary());
  PlanWriter writer(json);
  format::schema::describe(writer, plan);
  json.end_object();
  return std::move(json).finish();
}

}  // namespace gcs
