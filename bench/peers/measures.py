"""Times igraph's measures on a list of directed links, and prints a line of JSON for each.

Usage: measures.py EDGES VERTICES SECONDS MEASURE...
"""
import json
import random
import statistics
import sys
import time

import igraph

path, vertices, seconds, *names = sys.argv[1:]
graph = igraph.Graph.Read_Edgelist(path, directed=True)
graph.add_vertices(int(vertices) - graph.vcount())
random.seed(1)

# The copies that igraph needs are made before the clock starts.
if "betweenness" in names:
    simple = graph.copy().simplify()
if "community" in names:
    undirected = graph.as_undirected(mode="each")

measures = {
    "degree": (graph.degree, max),
    "component": (lambda: igraph.GraphBase.connected_components(graph, "weak"), lambda groups: max(groups) + 1),
    "pagerank": (graph.pagerank, max),
    "betweenness": (lambda: simple.betweenness(), max),
    "community": (lambda: undirected.community_leiden("modularity"), lambda found: found.modularity),
}
for name in names:
    take, summary = measures[name]
    times = []
    while len(times) < 7 and sum(times) < float(seconds):
        start = time.perf_counter()
        result = take()
        times.append(time.perf_counter() - start)
    print(json.dumps({"measure": name, "ms": 1000 * statistics.median(times), "summary": summary(result)}))
