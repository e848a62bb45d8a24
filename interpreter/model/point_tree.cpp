#include "model/point_tree.hpp"

#include <algorithm>
#include <cmath>

#include "model/structure.hpp"

namespace structlang::model {

struct PointTree::Search {
  Vec3 from;
  Vec3 direction;
  double length = 0;
  std::vector<Hit> hits;
};

PointTree::PointTree(const std::vector<Vec3>& points) {
  entries_.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (std::isfinite(norm(points[i]))) entries_.push_back({points[i], i});
  }
  split(0, entries_.size());
}

void PointTree::split(std::size_t first, std::size_t last) {
  if (last - first < 2) return;
  const std::size_t middle = (first + last) / 2;
  Entry* const base = entries_.data();
  double Vec3::*axis = &Vec3::x;
  const auto before = [&axis](const Entry& a, const Entry& b) { return a.at.*axis < b.at.*axis; };
  double Vec3::*widest = axis;
  double width = 0;
  for (const auto candidate : {&Vec3::x, &Vec3::y, &Vec3::z}) {
    axis = candidate;
    const auto [low, high] = std::minmax_element(base + first, base + last, before);
    if (high->at.*axis - low->at.*axis <= width) continue;
    width = high->at.*axis - low->at.*axis;
    widest = axis;
  }
  axis = widest;
  std::nth_element(base + first, base + middle, base + last, before);
  entries_[middle].axis = axis;
  split(first, middle);
  split(middle + 1, last);
}

// Only the part of the segment from `near` to `far` can be close to the entries of this range.
void PointTree::visit(Search& search, std::size_t first, std::size_t last, double near, double far) const {
  if (first == last) return;
  const std::size_t middle = (first + last) / 2;
  const Entry& entry = entries_[middle];
  const Vec3 offset = entry.at - search.from;
  const double position = std::clamp(dot(offset, search.direction), 0.0, search.length);
  const Vec3 gap = offset - position * search.direction;
  if (dot(gap, gap) <= join_tolerance * join_tolerance) search.hits.push_back({position, entry.point});

  for (const double side : {1.0, -1.0}) {
    // This side's points can be reached where rate * position <= limit.
    const double rate = side * search.direction.*entry.axis;
    const double limit = side * offset.*entry.axis + 2 * join_tolerance;
    const bool near_in = rate * near <= limit;
    const bool far_in = rate * far <= limit;
    if (!near_in && !far_in) continue;
    visit(search, side > 0 ? first : middle + 1, side > 0 ? middle : last, near_in ? near : limit / rate,
          far_in ? far : limit / rate);
  }
}

std::vector<PointTree::Hit> PointTree::along(Vec3 from, Vec3 to) const {
  Search search{from, normalised(to - from), norm(to - from), {}};
  visit(search, 0, entries_.size(), 0, search.length);
  std::ranges::sort(search.hits, {}, &Hit::position);
  return std::move(search.hits);
}

}  // namespace structlang::model
