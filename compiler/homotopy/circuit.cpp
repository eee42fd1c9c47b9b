#include "compiler/homotopy/circuit.h"

#include <algorithm>

namespace gcs::homotopy {
namespace {

constexpr double kRounding = 2e-15;

Complex sum_of(Complex a, Complex b) {
  return std::norm(a + b) <= kRounding * kRounding * std::norm(a) ? 0 : a + b;
}

/// The terms of `form`, with a form in place of each node.
Form combined(const Form& form, const std::vector<Form>& images) {
  Form sum;
  for (const auto& [node, factor] : form.terms) sum = sum + (factor * images[node]);
  return sum;
}

}  // namespace

Form operator+(const Form& a, const Form& b) {
  Form sum{sum_of(a.constant, b.constant)};
  sum.terms.reserve(a.terms.size() + b.terms.size());
  auto other = b.terms.begin();
  for (Form::Term term : a.terms) {
    for (; other != b.terms.end() && other->node < term.node; ++other) sum.terms.push_back(*other);
    if (other != b.terms.end() && other->node == term.node)
      term.factor = sum_of(term.factor, other++->factor);
    if (term.factor != 0.0) sum.terms.push_back(term);
  }
  sum.terms.insert(sum.terms.end(), other, b.terms.end());
  return sum;
}

Form operator*(Complex factor, Form form) {
  if (factor == 0.0) return {};
  form.constant *= factor;
  for (Form::Term& term : form.terms) term.factor *= factor;
  return form;
}

NodeId Circuit::add(Node node) {
  std::vector<double> key{static_cast<double>(node.kind), static_cast<double>(node.first),
                          static_cast<double>(node.second), node.sum.constant.real(),
                          node.sum.constant.imag()};
  for (const auto& [operand, factor] : node.sum.terms)
    key.insert(key.end(), {static_cast<double>(operand), factor.real(), factor.imag()});
  const auto [found, is_new] = known_.try_emplace(std::move(key), static_cast<NodeId>(nodes_.size()));
  if (is_new) nodes_.push_back(std::move(node));
  return found->second;
}

Form Circuit::gathered(const Form& form) {
  if (form.is_constant() || (form.terms.size() == 1 && form.constant == 0.0)) return form;
  const Complex largest =
      std::ranges::max(form.terms, {}, [](const Form::Term& term) { return std::norm(term.factor); }).factor;
  Form sum = form;
  sum.constant /= largest;
  for (Form::Term& term : sum.terms) term.factor = term.factor == largest ? 1 : term.factor / largest;
  return largest * Form::of(add({.kind = Kind::Sum, .sum = std::move(sum)}));
}

Form Circuit::product(const Form& a, const Form& b) {
  if (a.is_constant()) return a.constant * b;
  if (b.is_constant()) return b.constant * a;
  const Form::Term x = gathered(a).terms[0];
  const Form::Term y = gathered(b).terms[0];
  return (x.factor * y.factor) *
         Form::of(add({Kind::Product, std::min(x.node, y.node), std::max(x.node, y.node)}));
}

Form Circuit::reciprocal(const Form& form) {
  if (form.is_constant()) return {1.0 / form.constant};
  const Form::Term x = gathered(form).terms[0];
  return (1.0 / x.factor) * Form::of(add({Kind::Reciprocal, x.node, x.node}));
}

std::vector<bool> Circuit::used_by(std::span<const Form> forms) const {
  std::vector<bool> used(nodes_.size());
  const auto use = [&](const Form& form) {
    for (const Form::Term& term : form.terms) used[term.node] = true;
  };
  std::ranges::for_each(forms, use);
  for (std::size_t id = nodes_.size(); id-- > variable_count_;) {
    if (!used[id]) continue;
    use(nodes_[id].sum);
    if (nodes_[id].kind != Kind::Sum) used[nodes_[id].first] = used[nodes_[id].second] = true;
  }
  return used;
}

std::vector<Form> Circuit::adopt(const Circuit& other, std::span<const Form> forms,
                                 std::vector<Form> variables) {
  const std::vector<bool> used = other.used_by(forms);
  std::vector<Form> images = std::move(variables);
  images.resize(used.size());
  const auto image_of = [&](const Form& form) { return Form{form.constant} + combined(form, images); };
  for (std::size_t id = other.variable_count_; id < used.size(); ++id) {
    if (!used[id]) continue;
    const Node& node = other.nodes_[id];
    images[id] = node.kind == Kind::Sum       ? gathered(image_of(node.sum))
                 : node.kind == Kind::Product ? product(images[node.first], images[node.second])
                                              : reciprocal(images[node.first]);
  }
  std::vector<Form> adopted(forms.size());
  std::ranges::transform(forms, adopted.begin(), image_of);
  return adopted;
}

std::vector<Form> Circuit::derivatives(std::span<const Form> forms, NodeId variable) {
  const std::vector<bool> used = used_by(forms);
  std::vector<Form> slopes(used.size());
  slopes[variable] = {1};
  for (auto id = static_cast<NodeId>(variable_count_); id < used.size(); ++id) {
    if (!used[id]) continue;
    const Kind kind = nodes_[id].kind;
    const NodeId a = nodes_[id].first;
    const NodeId b = nodes_[id].second;
    if (kind == Kind::Sum) {
      slopes[id] = gathered(combined(nodes_[id].sum, slopes));
    } else if (kind == Kind::Product) {
      const Form by_a = product(slopes[a], Form::of(b));
      slopes[id] = by_a + product(Form::of(a), slopes[b]);
    } else {
      slopes[id] = -1.0 * product(product(Form::of(id), Form::of(id)), slopes[a]);
    }
  }
  std::vector<Form> found(forms.size());
  std::ranges::transform(forms, found.begin(), [&](const Form& form) { return combined(form, slopes); });
  return found;
}

Point Circuit::values(std::span<const Form> forms, Point variables) const {
  Point all = std::move(variables);
  const auto value_of = [&](const Form& form) {
    Complex sum = form.constant;
    for (const auto& [node, factor] : form.terms) sum += factor * all[node];
    return sum;
  };
  for (const Node& node : std::span(nodes_).subspan(variable_count_)) {
    all.push_back(node.kind == Kind::Sum       ? value_of(node.sum)
                  : node.kind == Kind::Product ? all[node.first] * all[node.second]
                                               : 1.0 / all[node.first]);
  }
  Point found(forms.size());
  std::ranges::transform(forms, found.begin(), value_of);
  return found;
}

}  // namespace gcs::homotopy
