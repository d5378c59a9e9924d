// Prints the seconds that OGDF's Triconnectivity takes, and the components that it finds.
// It accepts only 2-connected graphs, so it gets one block at a time; finding them is not timed.

#include <ogdf/basic/Graph.h>
#include <ogdf/basic/simple_graph_alg.h>
#include <ogdf/graphalg/Triconnectivity.h>

#include <chrono>
#include <iostream>
#include <string>
#include <unordered_map>
#include <vector>

class NumberedGraph {
 public:
  ogdf::Graph graph;

  void add_edge(int u, int v) { graph.newEdge(vertex(u), vertex(v)); }

 private:
  std::unordered_map<int, ogdf::node> vertices;

  ogdf::node vertex(int number) {
    auto [entry, is_new] = vertices.try_emplace(number);
    if (is_new) entry->second = graph.newNode();
    return entry->second;
  }
};

int main() {
  NumberedGraph whole;
  std::string weight;
  for (int u, v; std::cin >> u >> v >> weight;) whole.add_edge(u, v);

  ogdf::EdgeArray<int> block_of(whole.graph);
  std::vector<std::vector<ogdf::edge>> blocks(ogdf::biconnectedComponents(whole.graph, block_of));
  for (ogdf::edge edge : whole.graph.edges) blocks[block_of[edge]].push_back(edge);

  std::chrono::duration<double> seconds{};
  long components = 0;
  for (const auto& edges : blocks) {
    if (edges.size() < 3) continue;
    NumberedGraph block;
    for (ogdf::edge edge : edges) block.add_edge(edge->source()->index(), edge->target()->index());
    auto start = std::chrono::steady_clock::now();
    ogdf::Triconnectivity split(block.graph);
    seconds += std::chrono::steady_clock::now() - start;
    for (int i = 0; i < split.m_numComp; ++i) components += !split.m_component[i].m_edges.empty();
  }
  std::cout << seconds.count() << ' ' << components << '\n';
}
