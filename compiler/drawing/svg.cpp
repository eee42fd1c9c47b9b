#include "compiler/drawing/svg.h"

#include <utility>

#include "compiler/support/encoding.h"
#include "solver/number_text.h"

namespace gcs::drawing {
namespace {

constexpr double kMargin = 16;
constexpr double kArrowHalfWidth = 2.3;
/// From the middle of a digit down to its baseline.
constexpr double kBaselineDrop = 0.36 * kFontSize;

/// Characters that XML forbids, and bytes that are not UTF-8, become U+FFFD.
std::string escaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [value, bytes, size] = take_code_point(text);
    if (value == '&' || value == '<' || value == '>') {
      result += value == '&' ? "&amp;" : value == '<' ? "&lt;" : "&gt;";
    } else {
      result += value < 0x20 || value == 0xFFFE || value == 0xFFFF ? "\uFFFD" : bytes;
    }
  }
  return result;
}

std::string number(double value) { return decimal_text(value, 2); }

std::string attribute(std::string_view name, double value) {
  return ' ' + std::string(name) + "=\"" + number(value) + '"';
}

class SvgWriter {
 public:
  SvgWriter(const Drawing& drawing, std::span<const Trace> traces)
      : drawing_(drawing), traces_(traces), page_(drawing.bounds()) {
    for (const Trace& trace : traces) {
      for (const std::vector<Vec2>& stroke : trace) {
        for (const Vec2 corner : stroke) page_.include(corner);
      }
    }
    if (page_.empty()) page_.include(Vec2{});
    // Whole pixels keep the page's edges sharp.
    page_ = page_.grown(kMargin);
    page_.low = {.x = std::round(page_.low.x), .y = std::round(page_.low.y)};
    page_.high = {.x = std::round(page_.high.x), .y = std::round(page_.high.y)};
  }

  std::string write(std::string_view title) && {
    const Vec2 size = page_.size();
    const std::string extent = attribute("width", size.x) + attribute("height", size.y);
    text_ = R"(<svg xmlns="http://www.w3.org/2000/svg")" + extent + R"( viewBox="0 0 )" + number(size.x) +
            ' ' + number(size.y) + R"(" font-family="Helvetica, Arial, sans-serif")" +
            attribute("font-size", kFontSize) + R"( text-anchor="middle">)" + '\n';
    text_ += "<title>" + escaped(title) + "</title>\n";
    text_ += "<rect" + extent + " fill=\"#fff\"/>\n";

    group(R"(class="plane" fill="#d4a72c" fill-opacity="0.16" stroke="#b08800" stroke-width="0.6")",
          strokes(Pen::Plane));
    group(R"(class="surface" fill="#8c959f" fill-opacity="0.12" stroke="#1f2328" stroke-linejoin="round")",
          strokes(Pen::Surface));
    group(R"(class="faint" fill="none" stroke="#8c959f" stroke-width="0.8")", strokes(Pen::Faint));
    group(R"(class="centre" fill="none" stroke="#6e7781" stroke-width="0.7" stroke-dasharray="10 3 2 3")",
          strokes(Pen::CentreLine));
    group(R"(class="extension" fill="none" stroke="#1b5fa8" stroke-width="0.6")", strokes(Pen::Extension));
    group(R"(class="construction" fill="none" stroke="#6e7781" stroke-dasharray="7 4")",
          strokes(Pen::Construction));
    group(R"(class="outline" fill="none" stroke="#1f2328" stroke-width="1.8" stroke-linecap="round")",
          strokes(Pen::Outline));
    group(R"(class="dimension" fill="none" stroke="#1b5fa8" stroke-width="0.8")", strokes(Pen::Dimension));
    group(R"(class="trace" fill="none" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round")",
          traces());
    group(R"(class="arrow" fill="#1b5fa8")", arrows());
    group(R"(class="point" fill="#1f2328" stroke="#1f2328")", dots());
    // A white rim keeps a label legible where it has to cross a line.
    const std::string rim = R"( stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke")";
    group(R"(class="value" fill="#1b5fa8")" + rim, labels(LabelKind::Value));
    group(R"(class="name" fill="#1f2328" font-style="italic")" + rim, labels(LabelKind::Name));
    group(R"(class="caption" fill="#6e7781" font-size="11")", labels(LabelKind::Caption));
    return std::move(text_) + "</svg>\n";
  }

 private:
  /// SVG's y axis points down.
  Vec2 flipped(Vec2 point) const { return {.x = point.x - page_.low.x, .y = page_.high.y - point.y}; }

  std::string pair(Vec2 point) const { return number(flipped(point).x) + ' ' + number(flipped(point).y); }

  std::string circle(Vec2 center, double radius) const {
    return "<circle" + attribute("cx", flipped(center).x) + attribute("cy", flipped(center).y) +
           attribute("r", radius);
  }

  void group(std::string_view attributes, std::string_view elements) {
    if (!elements.empty())
      text_.append("<g ").append(attributes).append(">\n").append(elements).append("</g>\n");
  }

  /// A renderer finds an arc's centre from its rounded ends, which is inexact near a half or a whole turn,
  /// so a long arc goes in pieces.
  std::string arc_path(const ArcStroke& arc) const {
    const int pieces = 1 + (arc.sweep > 2.2 ? 1 : 0) + (arc.sweep > 4.4 ? 1 : 0);
    std::string path = "<path d=\"M" + pair(arc.at(arc.start));
    for (int piece = 1; piece <= pieces; ++piece) {
      path += 'A' + number(arc.radius) + ' ' + number(arc.radius) + " 0 0 0 " +
              pair(arc.at(arc.start + (arc.sweep * piece / pieces)));
    }
    return path + '"';
  }

  std::string strokes(Pen pen) const {
    std::string elements;
    for (const LineStroke& line : drawing_.lines) {
      if (line.pen == pen) elements += "<path d=\"M" + pair(line.from) + 'L' + pair(line.to) + "\"/>\n";
    }
    for (const ArcStroke& arc : drawing_.arcs) {
      if (arc.pen != pen) continue;
      elements += (arc.sweep >= kFullTurn ? circle(arc.center, arc.radius) : arc_path(arc)) + "/>\n";
    }
    for (const Polygon& polygon : drawing_.polygons) {
      if (polygon.pen != pen) continue;
      std::string path;
      for (const Vec2 corner : polygon.corners) path += (path.empty() ? 'M' : 'L') + pair(corner);
      elements += "<path d=\"" + path + "Z\"/>\n";
    }
    return elements;
  }

  std::string traces() const {
    constexpr std::array kColours = {"#0969da", "#cf222e", "#1a7f37", "#8250df", "#bc4c00", "#1b7c83"};
    std::string elements;
    for (std::size_t i = 0; i < traces_.size(); ++i) {
      for (const std::vector<Vec2>& stroke : traces_[i]) {
        elements.append("<path stroke=\"")
            .append(kColours[i % kColours.size()])
            .append("\" d=\"M" + pair(stroke.front()));
        for (const Vec2 corner : std::span(stroke).subspan(stroke.size() > 1 ? 1 : 0))
          elements += 'L' + pair(corner);
        elements += "\"/>\n";
      }
    }
    return elements;
  }

  std::string arrows() const {
    std::string elements;
    for (const Arrow& arrow : drawing_.arrows) {
      const Vec2 back = arrow.tip - kArrowLength * arrow.direction;
      const Vec2 side = kArrowHalfWidth * left_of(arrow.direction);
      elements +=
          "<path d=\"M" + pair(arrow.tip) + 'L' + pair(back + side) + 'L' + pair(back - side) + "Z\"/>\n";
    }
    return elements;
  }

  std::string dots() const {
    std::string elements;
    for (const Dot& dot : drawing_.dots) {
      elements += circle(dot.at, kDotRadius - 0.3) + (dot.construction ? " fill=\"#fff\"/>\n" : "/>\n");
    }
    return elements;
  }

  std::string labels(LabelKind kind) const {
    std::string elements;
    for (const Label& label : drawing_.labels) {
      if (label.kind != kind) continue;
      const Vec2 baseline = label.center - kBaselineDrop * left_of(label.along);
      elements += "<text" + attribute("x", flipped(baseline).x) + attribute("y", flipped(baseline).y);
      if (const std::string turn = number(-to_degrees(heading(label.along))); turn != "0") {
        elements += " transform=\"rotate(" + turn + ' ' + pair(baseline) + ")\"";
      }
      elements += '>' + escaped(label.text) + "</text>\n";
    }
    return elements;
  }

  const Drawing& drawing_;
  std::span<const Trace> traces_;
  Box page_;
  std::string text_;
};

}  // namespace

std::string to_svg(const Drawing& drawing, std::string_view title, std::span<const Trace> traces) {
  return SvgWriter(drawing, traces).write(title);
}

}  // namespace gcs::drawing
