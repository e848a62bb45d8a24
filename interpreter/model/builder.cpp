#include "model/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "model/builder_surfaces.hpp"
#include "model/point_tree.hpp"

namespace structlang::model {
namespace {

double out_of_plane(Plane plane, Vec3 v) {
  switch (plane) {
    case Plane::XZ: return std::abs(v.y);
    case Plane::YZ: return std::abs(v.x);
    case Plane::XY: return std::abs(v.z);
    case Plane::none: break;
  }
  return 0;
}

class Builder {
 public:
  explicit Builder(const StructureInput& input) : input_(input) {}

  BuiltStructure build() && {
    built_.structure.plane = input_.plane;
    // Declared nodes come first, so that a joint lies exactly where it was declared.
    for (const NodeInput& node : input_.nodes) declared_.push_back(points_.find_or_add(node.at));
    for (const MemberInput& member : input_.members) {
      const std::size_t start = points_.find_or_add(member.from);
      ends_.emplace_back(start, points_.find_or_add(member.to));
    }
    for (const SupportInput& support : input_.supports) supported_.push_back(points_.find_or_add(support.at));

    given_ = points_.points().size();
    built_.surfaces = input_.surfaces;
    if (input_.surfaces.empty())
      mesh_.points = points_.points();
    else
      mesh_ = mesh_surfaces(input_.surfaces, guides_of(input_), std::move(points_));
    built_.mesh_problems = mesh_.problems;
    if (!mesh_.problems.empty() && !mesh_.problems.front().is_warning()) return std::move(built_);
    along_ = supports_along(input_.line_supports, mesh_);

    const PointTree tree(mesh_.points);
    built_.structure.members.reserve(input_.members.size());
    if (!add_members(tree)) return std::move(built_);
    find_overlaps();
    keep_reached_points();
    add_surfaces(mesh_, node_of_, built_);
    describe_nodes();
    add_supports();
    return std::move(built_);
  }

 private:
  /// Members on top of each other each take the nodes of all the rest, so a model that grows large is tested early.
  bool add_members(const PointTree& tree) {
    std::size_t nodes = 0;
    std::size_t next_test = 1'000'000;
    for (std::size_t i = 0; i < input_.members.size(); ++i) {
      nodes += built_.structure.members.emplace_back(member(i, tree)).nodes.size();
      if (nodes < next_test) continue;
      next_test *= 2;
      find_overlaps();
      if (!built_.problems.empty()) return false;
    }
    return true;
  }

  // Its nodes are numbered as in `mesh_.points` until keep_reached_points().
  Member member(std::size_t i, const PointTree& tree) {
    const MemberInput& given = input_.members[i];
    const auto [start, end] = ends_[i];
    const Vec3 from = mesh_.points[start];
    const Vec3 to = mesh_.points[end];
    const double length = norm(to - from);
    Member result{given.name,          {start, end},      {0, 0},         {}, given.section, given.material,
                  given.release_start, given.release_end, given.behaviour};
    const auto report = [&](BuildProblem::Kind kind, Vec3 at) { built_.problems.push_back({kind, i, 0, at}); };
    if (!std::isfinite(length + given.roll)) {
      report(BuildProblem::Kind::not_finite, from);
      return result;
    }
    if (start == end || norm(given.to - given.from) <= join_tolerance) {
      report(BuildProblem::Kind::ends_coincide, from);
      return result;
    }
    if (out_of_plane(input_.plane, to - from) > join_tolerance) report(BuildProblem::Kind::out_of_plane, to);

    result.axes = member_axes(from, to, given.roll);
    result.positions.back() = length;
    result.joints = given.joints;
    result.offset = given.offset - dot(given.offset, result.axes.x) * result.axes.x;
    result.steps = given.steps;
    if (!result.steps.empty()) result.steps.back().end = length;
    for (const auto& hit : tree.along(from, to)) {
      if (hit.point == start || hit.point == end) continue;
      const double previous = result.positions[result.positions.size() - 2];
      if (std::min(hit.position - previous, length - hit.position) < join_tolerance / 2) {
        report(BuildProblem::Kind::nodes_too_close, mesh_.points[hit.point]);
      }
      result.nodes.insert(result.nodes.end() - 1, hit.point);
      result.positions.insert(result.positions.end() - 1, hit.position);
    }
    return result;
  }

  // The ends of overlapping members lie on each other, so the two share a stretch between neighbouring nodes.
  void find_overlaps() {
    const auto& members = built_.structure.members;
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> stretches;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (members[i].length() == 0) continue;
      const auto& nodes = members[i].nodes;
      for (std::size_t k = 1; k < nodes.size(); ++k) {
        stretches.emplace_back(std::min(nodes[k - 1], nodes[k]), std::max(nodes[k - 1], nodes[k]), i);
      }
    }
    std::ranges::sort(stretches);
    std::set<std::pair<std::size_t, std::size_t>> reported;
    for (std::size_t k = 1; k < stretches.size(); ++k) {
      const auto [a, b, later] = stretches[k];
      const auto [earlier_a, earlier_b, earlier] = stretches[k - 1];
      if (a != earlier_a || b != earlier_b || !reported.emplace(later, earlier).second) continue;
      const Vec3 middle = 0.5 * (mesh_.points[a] + mesh_.points[b]);
      built_.problems.push_back({BuildProblem::Kind::members_overlap, later, earlier, middle});
    }
    std::ranges::stable_sort(built_.problems, {}, &BuildProblem::index);
  }

  void keep_reached_points() {
    std::vector<bool> reached(mesh_.points.size());
    for (const Member& each : built_.structure.members) {
      for (const std::size_t point : each.nodes) reached[point] = true;
    }
    for (const auto& supports : along_) {
      for (const auto& each : supports) reached[each.first] = true;
    }
    for (const auto& quads : mesh_.quads) {
      for (const auto& quad : quads) {
        for (const std::size_t point : quad) reached[point] = reached[point] || point < given_;
      }
    }
    mark_mesh_nodes(input_.surfaces, mesh_, reached);
    node_of_.resize(reached.size());
    built_.structure.nodes.reserve(reached.size());
    for (std::size_t point = 0; point < reached.size(); ++point) {
      if (reached[point]) node_of_[point] = built_.add_node(mesh_.points[point], point >= given_);
    }
    for (Member& each : built_.structure.members) {
      for (std::size_t& node : each.nodes) node = node_of_[node].value_or(0);
    }
  }

  void describe_nodes() {
    for (std::size_t i = 0; i < input_.nodes.size(); ++i) {
      const auto index = node_of_[declared_[i]];
      built_.declared.push_back(index);
      if (!index) continue;
      Node& node = built_.structure.nodes[*index];
      if (node.name.empty()) node.name = input_.nodes[i].name;
      node.mass += input_.nodes[i].mass;
    }
    for (Node& node : built_.structure.nodes) {
      if (node.name.empty()) node.name = point_name(node.at);
    }
  }

  void add_supports() {
    for (std::size_t i = 0; i < input_.supports.size(); ++i) {
      const SupportInput& support = input_.supports[i];
      const auto index = node_of_[supported_[i]];
      if (!index)
        built_.problems.push_back({BuildProblem::Kind::support_unreached, i, 0, support.at});
      else if (!hold(built_.structure.nodes[*index], support))
        built_.problems.push_back({BuildProblem::Kind::supports_differ, i, 0, support.at});
    }
    for (std::size_t i = 0; i < along_.size(); ++i) {
      const auto& [line, fixed, spring, continues] = input_.line_supports[i];
      std::vector<std::size_t>& held = built_.held.emplace_back();
      if (fixed == Six<bool>{} && spring == Six<double>{}) continue;
      if (along_[i].empty())
        built_.problems.push_back({BuildProblem::Kind::line_unreached, i, 0, 0.5 * (line.from + line.to)});
      for (const auto& [point, support] : along_[i]) {
        held.push_back(node_of_[point].value());
        if (!hold(built_.structure.nodes[held.back()], support))
          built_.problems.push_back({BuildProblem::Kind::line_differs, i, 0, support.at});
      }
    }
  }

  /// False if the node has a support already, whose axes or contact differ.
  static bool hold(Node& node, const SupportInput& support) {
    const bool first = node.fixed == Six<bool>{} && node.spring == Six<double>{};
    const auto bears = [](const auto& each) { return each.fixed[2] || each.spring[2] > 0; };
    const bool differs = (!first && (norm(node.axes.x - support.axes.x) + norm(node.axes.z - support.axes.z) > 1e-9)) ||
                         (bears(node) && bears(support) && node.lifts != support.lifts);
    node.axes = support.axes;
    node.lifts = node.lifts || support.lifts;
    for (std::size_t dof = 0; dof < node.fixed.size(); ++dof) {
      node.fixed[dof] = node.fixed[dof] || support.fixed[dof];
      node.spring[dof] += support.spring[dof];
    }
    return !differs;
  }

  const StructureInput& input_;
  PointIndex points_;      ///< every point of the input, reached or not
  std::size_t given_ = 0;  ///< how many those are
  Mesh mesh_;
  std::vector<PointSupports> along_;  ///< by line support
  std::vector<std::size_t> declared_;
  std::vector<std::pair<std::size_t, std::size_t>> ends_;
  std::vector<std::size_t> supported_;
  std::vector<std::optional<std::size_t>> node_of_;
  BuiltStructure built_;
};

}  // namespace

std::size_t BuiltStructure::add_node(Vec3 at, bool of_mesh) {
  if (index.find_or_add(at) == indexed.size()) indexed.push_back(structure.nodes.size());
  structure.nodes.push_back({"", at});
  mesh_only.push_back(of_mesh);
  return structure.nodes.size() - 1;
}

BuiltStructure build_structure(const StructureInput& input) { return Builder(input).build(); }

Axes member_axes(Vec3 from, Vec3 to, double roll) {
  const Vec3 span = to - from;
  const Vec3 x = normalised(span);
  // A column that leans by less than the joining tolerance must not swing its axes about.
  const bool vertical = std::hypot(span.x, span.y) <= std::min(join_tolerance, std::abs(span.z));
  const Vec3 y = normalised(vertical ? Vec3{0, 1, 0} - x.y * x : cross({0, 0, 1}, x));
  const Vec3 z = cross(x, y);
  // Quarter turns are made exact, so that a load along one axis leaves nothing on the other.
  const auto exact = [](double value) { return std::abs(value) < 1e-14 ? 0 : value; };
  const double c = exact(std::cos(roll));
  const double s = exact(std::sin(roll));
  return {x, c * y + s * z, c * z - s * y};
}

Axes support_axes(Vec3 normal, double turn) {
  const Vec3 z = normalised(normal);
  const Vec3 pivot = std::hypot(z.x, z.y) < 1e-12 ? Vec3{0, 1, 0} : normalised(cross({0, 0, 1}, z));
  const auto tilted = [&](Vec3 v) {
    return z.z * v + std::hypot(z.x, z.y) * cross(pivot, v) + (1 - z.z) * dot(pivot, v) * pivot;
  };
  const Vec3 x = tilted({std::cos(turn), std::sin(turn), 0});
  return {x, cross(z, x), z};
}

std::string point_name(Vec3 at) {
  // Adding zero turns -0 into 0.
  const auto rounded = [](double value) { return std::round(value * 1000) / 1000 + 0.0; };
  return fmt::format("({}, {}, {}) m", rounded(at.x), rounded(at.y), rounded(at.z));
}

}  // namespace structlang::model
