#include "compiler/drawing/svg.h"

#include <array>
#include <functional>
#include <map>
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

struct Layer {
  std::string attributes;
  std::string elements;  ///< One on each line.
};

std::string groups_of(std::span<const Layer> layers) {
  std::string text;
  for (const auto& [attributes, elements] : layers) {
    if (!elements.empty())
      text.append("<g ").append(attributes).append(">\n").append(elements).append("</g>\n");
  }
  return text;
}

class SvgWriter {
 public:
  SvgWriter(std::span<const Drawing> drawings, std::span<const Trace> traces) {
    for (const Drawing& drawing : drawings) page_.include(drawing.bounds());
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

  std::string document(std::string_view title, std::string_view content) const {
    const Vec2 size = page_.size();
    const std::string extent = attribute("width", size.x) + attribute("height", size.y);
    std::string text = R"(<svg xmlns="http://www.w3.org/2000/svg")" + extent + R"( viewBox="0 0 )" +
                       number(size.x) + ' ' + number(size.y) +
                       R"(" font-family="Helvetica, Arial, sans-serif")" + attribute("font-size", kFontSize) +
                       R"( text-anchor="middle">)" + '\n';
    text += "<title>" + escaped(title) + "</title>\n";
    text += "<rect" + extent + " fill=\"#fff\"/>\n";
    return text.append(content).append("</svg>\n");
  }

  /// From the bottom up, and the same ones for every drawing.
  std::vector<Layer> layers(const Drawing& drawing, std::span<const Trace> traces) const {
    std::vector<Layer> all;
    const auto group = [&](std::string attributes, std::string elements) {
      all.push_back({std::move(attributes), std::move(elements)});
    };
    group(R"(class="plane" fill="#d4a72c" fill-opacity="0.16" stroke="#b08800" stroke-width="0.6")",
          strokes(drawing, Pen::Plane));
    group(R"(class="surface" fill="#8c959f" fill-opacity="0.12" stroke="#1f2328" stroke-linejoin="round")",
          strokes(drawing, Pen::Surface));
    group(R"(class="faint" fill="none" stroke="#8c959f" stroke-width="0.8")", strokes(drawing, Pen::Faint));
    group(R"(class="centre" fill="none" stroke="#6e7781" stroke-width="0.7" stroke-dasharray="10 3 2 3")",
          strokes(drawing, Pen::CentreLine));
    group(R"(class="extension" fill="none" stroke="#1b5fa8" stroke-width="0.6")",
          strokes(drawing, Pen::Extension));
    group(R"(class="construction" fill="none" stroke="#6e7781" stroke-dasharray="7 4")",
          strokes(drawing, Pen::Construction));
    group(R"(class="outline" fill="none" stroke="#1f2328" stroke-width="1.8" stroke-linecap="round")",
          strokes(drawing, Pen::Outline));
    group(R"(class="dimension" fill="none" stroke="#1b5fa8" stroke-width="0.8")",
          strokes(drawing, Pen::Dimension));
    group(R"(class="trace" fill="none" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round")",
          paths_of(traces));
    group(R"(class="arrow" fill="#1b5fa8")", arrows(drawing));
    group(R"(class="point" fill="#1f2328" stroke="#1f2328")", dots(drawing));
    // A white rim keeps a label legible where it has to cross a line.
    const std::string rim = R"( stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke")";
    group(R"(class="value" fill="#1b5fa8")" + rim, labels(drawing, LabelKind::Value));
    group(R"(class="name" fill="#1f2328" font-style="italic")" + rim, labels(drawing, LabelKind::Name));
    group(R"(class="caption" fill="#6e7781" font-size="11")", labels(drawing, LabelKind::Caption));
    return all;
  }

 private:
  /// SVG's y axis points down.
  Vec2 flipped(Vec2 point) const { return {.x = point.x - page_.low.x, .y = page_.high.y - point.y}; }

  std::string pair(Vec2 point) const { return number(flipped(point).x) + ' ' + number(flipped(point).y); }

  std::string circle(Vec2 center, double radius) const {
    return "<circle" + attribute("cx", flipped(center).x) + attribute("cy", flipped(center).y) +
           attribute("r", radius);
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

  std::string strokes(const Drawing& drawing, Pen pen) const {
    std::string elements;
    for (const LineStroke& line : drawing.lines) {
      if (line.pen == pen) elements += "<path d=\"M" + pair(line.from) + 'L' + pair(line.to) + "\"/>\n";
    }
    for (const ArcStroke& arc : drawing.arcs) {
      if (arc.pen != pen) continue;
      elements += (arc.sweep >= kFullTurn ? circle(arc.center, arc.radius) : arc_path(arc)) + "/>\n";
    }
    for (const Polygon& polygon : drawing.polygons) {
      if (polygon.pen != pen) continue;
      std::string path;
      for (const Vec2 corner : polygon.corners) path += (path.empty() ? 'M' : 'L') + pair(corner);
      elements += "<path d=\"" + path + "Z\"/>\n";
    }
    return elements;
  }

  std::string paths_of(std::span<const Trace> traces) const {
    constexpr std::array kColours = {"#0969da", "#cf222e", "#1a7f37", "#8250df", "#bc4c00", "#1b7c83"};
    std::string elements;
    for (std::size_t i = 0; i < traces.size(); ++i) {
      for (const std::vector<Vec2>& stroke : traces[i]) {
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

  std::string arrows(const Drawing& drawing) const {
    std::string elements;
    for (const Arrow& arrow : drawing.arrows) {
      const Vec2 back = arrow.tip - kArrowLength * arrow.direction;
      const Vec2 side = kArrowHalfWidth * left_of(arrow.direction);
      elements +=
          "<path d=\"M" + pair(arrow.tip) + 'L' + pair(back + side) + 'L' + pair(back - side) + "Z\"/>\n";
    }
    return elements;
  }

  std::string dots(const Drawing& drawing) const {
    std::string elements;
    for (const Dot& dot : drawing.dots) {
      elements += circle(dot.at, kDotRadius - 0.3) + (dot.construction ? " fill=\"#fff\"/>\n" : "/>\n");
    }
    return elements;
  }

  std::string labels(const Drawing& drawing, LabelKind kind) const {
    std::string elements;
    for (const Label& label : drawing.labels) {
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

  Box page_;
};

template <class Visit>
void each_line(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n') + 1);
    visit(line);
    text.remove_prefix(line.size());
  }
}

/// Takes the elements that all the frames with a figure have in a layer out of them, and returns those.
std::string take_shared(std::vector<std::vector<Layer>>& frames, const Film& film, std::size_t layer) {
  std::map<std::string, std::size_t, std::less<>> counts;
  each_line(frames[film.still][layer].elements, [&](std::string_view line) { counts.emplace(line, 0); });
  std::size_t figures = 0;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (!film.has_figure[i]) continue;
    each_line(frames[i][layer].elements, [&](std::string_view line) {
      if (const auto found = counts.find(line); found != counts.end() && found->second == figures)
        ++found->second;
    });
    ++figures;
  }
  std::erase_if(counts, [&](const auto& entry) { return entry.second < figures; });
  for (std::vector<Layer>& frame : frames) {
    std::string own;
    each_line(frame[layer].elements,
              [&](std::string_view line) { own += counts.contains(line) ? "" : line; });
    frame[layer].elements = std::move(own);
  }
  std::string shared;
  for (const auto& [line, count] : counts) shared += line;
  return shared;
}

/// Shows its parent for the time of one frame.
std::string cue(const Film& film, std::size_t frame) {
  const auto time = [&](std::size_t at) {
    return decimal_text(static_cast<double>(at) / static_cast<double>(film.frames.size()), 5);
  };
  const bool is_first = frame == 0;
  const bool is_last = frame + 1 == film.frames.size();
  return std::string(R"(<animate attributeName="display" calcMode="discrete" values=")") +
         (is_first ? "inline" : "none;inline") + (is_last ? "" : ";none") + R"(" keyTimes="0)" +
         (is_first ? "" : ';' + time(frame)) + (is_last ? "" : ';' + time(frame + 1)) + R"(" dur=")" +
         number(film.seconds) + R"(s" repeatCount="indefinite"/>)" + '\n';
}

}  // namespace

std::string to_svg(const Drawing& drawing, std::string_view title, std::span<const Trace> traces) {
  const SvgWriter writer({&drawing, 1}, traces);
  return writer.document(title, groups_of(writer.layers(drawing, traces)));
}

std::string to_svg(const Film& film, std::string_view title, std::span<const Trace> traces) {
  const SvgWriter writer(film.frames, traces);
  std::vector<std::vector<Layer>> frames;
  frames.reserve(film.frames.size());
  for (const Drawing& frame : film.frames) frames.push_back(writer.layers(frame, {}));
  std::vector<Layer> scenery = writer.layers({}, traces);
  for (std::size_t i = 0; i < scenery.size(); ++i) {
    // A caption belongs to its frame, even if there is but one with a figure.
    if (!scenery[i].attributes.starts_with(R"(class="caption")"))
      scenery[i].elements += take_shared(frames, film, i);
  }
  std::string content = groups_of(scenery);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    content += std::string(R"(<g class="frame")") + (i == film.still ? ">\n" : " display=\"none\">\n") +
               cue(film, i) + groups_of(frames[i]) + "</g>\n";
  }
  return writer.document(title, content);
}

}  // namespace gcs::drawing
