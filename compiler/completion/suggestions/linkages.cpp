#include "compiler/completion/suggestions/linkages.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/builder.h"
#include "compiler/model/joints.h"
#include "compiler/model/vocabulary.h"

namespace gcs::completion::inline suggestions {
namespace {

/// With more freedom than this, a part is just unfinished.
constexpr int kMostMobility = 3;

/// `bay[2].arm` gives `bay_2_arm`.
std::string as_word(std::string_view path) {
  std::string word;
  for (const char letter : path) {
    if (std::string_view(".[],-").find(letter) == std::string_view::npos) {
      word += letter;
    } else if (!word.ends_with('_')) {
      word += '_';
    }
  }
  return word.ends_with('_') ? word : word + '_';
}

}  // namespace

Linkages::Linkages(const Figure& figure)
    : figure_(figure), facts_(figure.model().entities.size()), in_linkage_(facts_.size()) {
  if (figure.model().space == 3) read_joints();
  if (figure.model().space == 3 || figure.segments().empty()) return;
  read_facts();
  for (auto& [key, chain] : find_chains()) {
    if (!is_linkage(chain)) continue;
    for (const EntityId id : chain.moving) in_linkage_[id] = true;
    for (const EntityId link : chain.links) {
      in_linkage_[link] = true;
      for (const EntityId end : figure.entity(link).parts) in_linkage_[end] = figure.is_loose(end);
    }
    add_drives(std::move(chain.links));
  }
}

std::map<std::uint32_t, Linkages::Chain> Linkages::find_chains() const {
  // Parts that no equation ties yet may be drawn as one.
  const auto& parts = figure_.loose_parts();
  DisjointSets drawn(facts_.size());
  for (const analysis::LoosePart& part : parts) {
    for (const EntityId id : part.entities) drawn.join(part.entities[0].index, id.index);
  }
  const auto is_link = [&](EntityId segment) {
    return figure_.is_loose(segment) && !figure_.entity(segment).construction;
  };
  for (const EntityId link : llvm::make_filter_range(figure_.segments(), is_link)) {
    const Entity& entity = figure_.entity(link);
    if (entity.body) drawn.join(link.index, entity.body.index);
    for (const EntityId end : entity.parts) {
      if (figure_.is_loose(end)) drawn.join(link.index, end.index);
    }
  }
  std::map<std::uint32_t, Chain> chains;
  for (const EntityId link : llvm::make_filter_range(figure_.segments(), is_link))
    chains[drawn.find(link.index)].links.push_back(link);
  for (const analysis::LoosePart& part : parts) {
    Chain& chain = chains[drawn.find(part.entities[0].index)];
    chain.dof += part.dof;
    for (const EntityId id : part.entities) {
      figure_.entity(id).has_own_radius() ? void(--chain.dof) : chain.moving.push_back(id);
    }
  }
  return chains;
}

void Linkages::read_facts() {
  const Model& model = figure_.model();
  for (const Constraint& constraint : model.constraints) {
    const Dimensioning dimensioning = as_dimensioning(model, constraint);
    if (constraint.candidate || (!dimensioning && constraint.relation == nullptr)) continue;
    const std::string_view name =
        dimensioning ? dimensioning.measurement->measurement->name : constraint.relation->name;
    llvm::SmallVector<EntityId, 3> named =
        dimensioning ? dimensioning.measurement->entities : constraint.operands;
    if (named.size() == 2 && figure_.is(named[0], EntityKind::Point) &&
        figure_.is(named[1], EntityKind::Point))
      named = {figure_.edge_between(named[0], named[1])};
    if (named.empty() || !named[0]) continue;
    facts_[named[0]].has_length |= named.size() == 1 && (name == "length" || name == "distance");
    facts_[named[0]].angles += name == "angle" || name == "perpendicular" ? 1 : 0;
    for (const EntityId id : named)
      facts_[id].has_direction |= name == "horizontal" || name == "vertical" || name == "parallel";
  }
}

bool Linkages::are_named_by_params(llvm::ArrayRef<EntityId> bars) const {
  std::vector<double> values;
  for (const Param& param : figure_.model().params) {
    if (!param.used) values.push_back(figure_.model().exprs[param.definition].value);
  }
  return llvm::all_of(bars, [&](EntityId bar) {
    const auto miss = [&](double value) { return std::abs(value - figure_.extent(bar)); };
    const auto nearest = std::ranges::min_element(values, {}, miss);
    if (nearest == values.end() || miss(*nearest) > figure_.slack(figure_.extent(bar))) return false;
    values.erase(nearest);
    return true;
  });
}

bool Linkages::is_linkage(const Chain& chain) const {
  const std::vector<EntityId>& links = chain.links;
  std::vector<EntityId> pieces;
  std::vector<EntityId> unsized;
  std::vector<EntityId> pins;
  std::size_t braces = 0;
  bool is_square = true;
  for (const EntityId link : links) {
    const Entity& entity = figure_.entity(link);
    if (facts_[link].has_direction) return false;
    pieces.push_back(entity.body ? entity.body : link);
    if (!entity.body && !facts_[link].has_length) unsized.push_back(link);
    for (const EntityId end : entity.parts) pins.push_back(figure_.incidence().representative(end));
    braces += 1 + facts_[link].angles;
    is_square &= std::abs((figure_.along(link) * figure_.along(link)).imag()) < 0.1;
  }
  sort_unique(pieces);
  sort_unique(pins);
  const auto mobility = chain.dof - std::ssize(unsized);
  // An open chain that is drawn square is more likely an outline, and so is one that lacks its lengths.
  const bool is_open = mobility >= std::ssize(pieces);
  const bool is_hinged =
      llvm::any_of(links, [&](EntityId link) { return bool(figure_.entity(link).body); }) ||
      braces + 3 < 2 * pins.size();
  return pieces.size() > 1 && is_hinged && mobility > 0 && mobility <= kMostMobility &&
         !(is_open && (is_square || !unsized.empty())) && are_named_by_params(unsized);
}

// The shortest link that is pinned to the ground is the one that can turn all the way round, if any can.
void Linkages::add_drives(std::vector<EntityId> links) {
  const auto ground_pin = [&](EntityId link) {
    const auto& ends = figure_.entity(link).parts;
    const auto* pin = llvm::find_if(ends, [&](EntityId end) {
      return !figure_.is_loose(end) || !figure_.is_loose(figure_.incidence().representative(end));
    });
    return pin != ends.end() ? *pin : EntityId();
  };
  std::ranges::stable_sort(links, {}, [&](EntityId link) {
    return std::pair(!ground_pin(link), ground_pin(link) ? figure_.extent(link) : 0);
  });
  for (const EntityId link : links) {
    // A link turns against the one before it, and the first of a chain against the world or the frame.
    const EntityId pin = ground_pin(link) ? ground_pin(link) : figure_.entity(link).parts[0];
    const auto others = figure_.curves_at(pin);
    const auto* before = llvm::find_if(others, [&](EntityId other) {
      return other != link && figure_.entity(other).is_edge() && (!ground_pin(link) || !in_linkage_[other]);
    });
    if (figure_.anchored() && (ground_pin(link) || before == others.end())) {
      drives_.push_back({"direction", {link}});
    } else if (before != others.end()) {
      drives_.push_back({"angle", {*before, link}});
    }
  }
}

// As in the plane, the shortest link that turns on the ground is the likeliest crank.
void Linkages::read_joints() {
  const Model& model = figure_.model();
  Store<EntityId, double> spans(model.entities.size());
  Store<EntityId, EntityId> first_frames(model.entities.size());
  for (const Constraint& constraint : model.constraints) {
    const std::optional<joint::Freedom> freedom = joint::freedom_of(constraint);
    if (!freedom || !figure_.any_is_loose(constraint.operands)) continue;
    if (freedom->turn) drives_.push_back({"turn", constraint.operands});
    if (freedom->travel) drives_.push_back({"travel", constraint.operands});
    for (const EntityId frame : constraint.operands) {
      const EntityId body = figure_.entity(frame).body;
      if (!body) continue;
      if (!first_frames[body]) first_frames[body] = frame;
      spans[body] = std::max(spans[body], norm(figure_.place(frame) - figure_.place(first_frames[body])));
    }
  }
  for (const EntityId id : model.entities.ids()) {
    const EntityId body = figure_.entity(id).body;
    in_linkage_[id] = first_frames[body ? body : id] && figure_.is_loose(id);
  }
  std::ranges::stable_sort(drives_, {}, [&](const SimpleConstraint& drive) {
    const bool by_first = figure_.is_loose(drive.operands[0]);
    if (by_first && figure_.is_loose(drive.operands[1])) return std::tuple(true, false, 0.0);
    return std::tuple(
        false, drive.name == "travel",
        std::round(1e6 * spans[figure_.entity(drive.operands[by_first ? 0 : 1]).body] / figure_.size()));
  });
}

bool Linkages::is_accident(const Suggestion& suggestion) const {
  const auto& [name, operands, value, formula, new_param] = suggestion.constraint;
  const auto is_rider = [&](EntityId id) {
    return figure_.is(id, EntityKind::Point) && figure_.is_loose(id) && !in_linkage_[id];
  };
  if (llvm::none_of(operands, [&](EntityId id) -> bool { return in_linkage_[id]; }) ||
      llvm::any_of(operands, is_rider))
    return false;
  if (suggestion.kind == Kind::Param) {
    return name != "length" && !llvm::is_contained(drives_, SimpleConstraint{name, operands});
  }
  // The free end of a chain that is drawn on a guide slides along it.
  const bool is_guided =
      name == "on" && figure_.curves_at(operands[0]).size() == 1 && !in_linkage_[operands[1]];
  return suggestion.kind != Kind::Coincidence && suggestion.kind != Kind::Sketched && !is_guided;
}

void Linkages::suggest_drives(Offers& offers) const {
  if (drives_.empty()) return;
  FreshNames names(figure_.model());
  for (SimpleConstraint drive : drives_) {
    const Entity& link = figure_.entity(
        drive.operands[figure_.is_loose(drive.operands.back()) ? drive.operands.size() - 1 : 0]);
    const std::string stem = as_word(link.body ? figure_.entity(link.body).name : link.name)
                                 .append(link.is(kFrame) ? drive.name : "angle");
    drive.new_param = stem;
    for (int count = 2; !names.take(drive.new_param); ++count) drive.new_param = stem + std::to_string(count);
    offers.add(Kind::Drive, 0, std::move(drive));
  }
}

}  // namespace gcs::completion::inline suggestions
