#include "compiler/completion/suggestions/suggestions.h"

#include <algorithm>

#include "compiler/completion/suggestions/linkages.h"
#include "compiler/completion/suggestions/suggesters.h"

namespace gcs::completion::inline suggestions {

Suggestions suggest_relations(const Figure& figure, Lot lot) {
  Offers offers(figure);
  if (lot == Lot::Sketched) {
    suggest_what_is_sketched(offers);
  } else if (lot == Lot::Params) {
    suggest_params(offers);
  } else if (figure.model().space == 3) {
    if (lot == Lot::Joins) spatial::suggest_joints(offers);
    spatial::suggest_relations(offers, lot);
  } else {
    (lot == Lot::Joins      ? planar::suggest_joins
     : lot == Lot::Polygons ? planar::suggest_polygons
     : lot == Lot::Layout   ? planar::suggest_layout
     : lot == Lot::Contacts ? planar::suggest_contacts
                            : planar::suggest_likeness)(offers);
  }
  Suggestions found = offers.take();
  const Linkages linkages(figure);
  std::erase_if(found, [&](const Suggestion& suggestion) { return linkages.is_accident(suggestion); });
  return found;
}

Suggestions suggest_dimensions(const Figure& figure) {
  Offers offers(figure);
  (figure.model().space == 3 ? spatial::suggest_dimensions : planar::suggest_dimensions)(offers);
  Linkages(figure).suggest_drives(offers);
  return offers.take();
}

Suggestions suggest_between(const Figure& figure, std::span<const std::pair<EntityId, EntityId>> pairs) {
  Suggestions all;
  Offers offers(figure);
  for (const auto& [a, b] : pairs) {
    if (a == b) {
      offers.add(Kind::Radius, 0, {figure.size_name(a), {a}});
    } else {
      (figure.model().space == 3 ? spatial::suggest_between : planar::suggest_between)(offers, a, b);
    }
    Suggestions own = offers.take();
    std::ranges::stable_sort(
        own, {}, [](const Suggestion& suggestion) { return std::pair(suggestion.kind, suggestion.cost); });
    for (Suggestion& suggestion : own) all.push_back({Kind::Needed, 0, std::move(suggestion.constraint)});
  }
  return all;
}

}  // namespace gcs::completion::inline suggestions
