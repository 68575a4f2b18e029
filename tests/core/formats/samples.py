"""One small graph, written the way each program writes it: a triangle 1 2 3, with a tail 3 4 5."""

EDGES = "1-2 1-3 2-3 3-4 4-5"


def shape(graph):
    """The edges by label, and then the isolated vertices, in a form that is easy to write down."""
    edges = sorted("-".join(sorted(graph.labels[v] for v in edge)) for edge in graph.edges)
    return " ".join(edges + sorted(graph.labels[v] for v in range(graph.n) if not graph.degrees[v]))


def weights(graph):
    return {
        "-".join(sorted(graph.labels[v] for v in edge)): weight
        for edge, weight in zip(graph.edges, graph.edge_weights, strict=True)
    }


MATPOWER = """function mpc = tiny
%TINY  a case; mpc.bus = [ in a comment ]
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [ %% loads in MW
	1	3	0	0	0	0	1	1	0	135	1	1.1	0.9;
	2	1	50/3	0	0	0	1	1	0	135	1	1.1	0.9;
	3	1	0	0	0	19	1	1	0	135	1	1.1	0.9;
%	9	1	0	0	0	19	1	1	0	135	1	1.1	0.9;
	4	1	0	-2	0	0	1	1	0	135 ...
		1	1.1	0.9;
	5	2	0	0	0	0	1	1	0	135	1	1.1	0.9
];
mpc.gen = [1, 10, 0, 10, 0, 1, 100, 1, 50, 0; 5, 0, 0, 10, 0, 1, 100, 0, 50, 0];
mpc.branch = [
	1	2	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	1	3	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	2	3	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	3	4	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	4	5	0.01	0.1	0	0	0	0	0	0	1	-360	360;
	1	5	0.01	0.1	0	0	0	0	0	0	0	-360	360;
];
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
"""

CDF = """ 01/02/03 SOMEWHERE            100.0  2003 W Tiny
BUS DATA FOLLOWS                             5 ITEMS
   1 North 1 13.8  1  1  3 1.060    0.0      0.0      0.0     32.4   -16.9     0.0
   2 East          1  1  0 1.045  -4.98     21.7     12.7      0.0     0.0     0.0
   3 Middle        1  1  0 1.010 -12.72      0.0      0.0      0.0     0.0     0.0
   4 South         1  1  0 0.990 -10.33      0.0-123456.78     0.0     0.0     0.0
   5 West          1  1  2 1.020  -8.78      0.0      0.0      0.0     0.0     0.0
-999
BRANCH DATA FOLLOWS                          5 ITEMS
   1    2  1  1 1 0  0.01938   0.05917
   1    3  1  1 1 0  0.01938   0.05917
   2    3  1  1 1 0  0.01938   0.05917
   3    4  1  1 1 0  0.01938   0.05917
   4    5  1  1 1 0  0.01938   0.05917
-999
END OF DATA
"""

GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="zero_injection" attr.type="boolean"><default>false</default></key>
<key id="d1" for="all" attr.name="Weight" attr.type="double"><default>2</default></key>
<graph edgedefault="undirected">
<edge source="4" target="5"><data key="d1">0.5</data></edge>
<node id="1"/><node id="2"><data key="d1">7</data></node><node id="3"><data key="d0">True</data></node>
<node id="4"/><node id="5"/>
<edge source="1" target="2"/><edge source="1" target="3"/>
<edge source="2" target="3"/><edge source="3" target="4"/>
</graph>
</graphml>
"""

GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
<graph defaultedgetype="undirected">
<attributes class="node"><attribute id="0" title="zero_injection" type="boolean"/></attributes>
<nodes>
<node id="a" label="1"/><node id="b" label="2"/>
<node id="c" label="3"><attvalues><attvalue for="0" value="true"/></attvalues></node>
<node id="d" label="4"/><node id="e" label="5"/>
</nodes>
<edges>
<edge source="a" target="b" weight="2.5"/><edge source="a" target="c"/><edge source="b" target="c"/>
<edge source="c" target="d"/><edge source="d" target="e"/>
</edges>
</graph>
</gexf>
"""

GML = """# by hand
Creator "someone [not] a graph"
graph
[
  node [ id -1 label "1" ] node [ id 2 ] node [ id 3 zero_injection 1 ] node [ id 4 ] node [ id 5 ]
  edge [ source -1 target 2 value 2.5 ] edge [ source -1 target 3 ] edge [ source 2 target 3 ]
  edge [ source 3 target 4 graphics [ Line [ point [ x 1 y 2 ] ] ] ] edge [ source 4 target 5 ]
]
"""

DOT = """/* a { comment } */
strict graph "G" {
  rankdir = LR; node [shape=box]
  1 -- {2; 3} // two edges
  subgraph cluster_a { 2:n -- 3:p:s -- "4" [weight=2.5, color="a;b"] }
  five [label=<<b>5</b>>]; 3 [zero_injection=true]
  4 -- "fi" + "ve"
}
"""

NODE_LINK = """{"directed": false, "multigraph": false, "graph": {},
"nodes": [{"id": 1}, {"id": 2}, {"id": 3, "zero_injection": true}, {"id": 4}, {"id": 5}],
"edges": [{"source": 1, "target": 2, "weight": 2.5}, {"source": 1, "target": 3},
{"source": 2, "target": 3}, {"source": 3, "target": 4}, {"source": 4, "target": 5}]}
"""

#: For each format, a file name and its text.
SAMPLES = {
    "edge-list": ("g.txt", "1 2\n1 3\n2 3\n3 4\n4 5\n"),
    "csv": ("g.csv", "Source,Target,Weight\n1,2,2.5\n1,3,1\n2,3,1\n3,4,1\n4,5,1\n"),
    "adjacency-list": ("g.adjlist", "1 2 3\n2 3\n3 4\n4 5\n5\n"),
    "adjacency-matrix": ("g.matrix", "0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n"),
    "edg": ("g.edg", "5 5\n1 2\n1 3\n2 3\n3 4\n4 5\n"),
    "metis": ("g.graph", "% a comment\n5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n"),
    "dimacs": ("g.col", "c a comment\np edge 5 5\ne 1 2\ne 1 3\ne 2 3\ne 3 4\ne 4 5\n"),
    "pace": ("g.gr", "p ds 5 5\n1 2\n1 3\nc a comment\n2 3\n3 4\n4 5\n"),
    "matrix-market": (
        "g.mtx",
        "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 5\n2 1\n3 1\n3 2\n4 3\n5 4\n",
    ),
    "pajek": ("g.net", '*Vertices 5\n1 "1"\n*Edges\n1 2 2.5 c Blue\n4 5\n*Edgeslist\n3 1 2 4\n'),
    "matpower": ("g.m", MATPOWER),
    "ieee-cdf": ("g.cdf", CDF),
    "graphml": ("g.graphml", GRAPHML),
    "gexf": ("g.gexf", GEXF),
    "gml": ("g.gml", GML),
    "dot": ("g.dot", DOT),
    "node-link": ("g.json", NODE_LINK),
}

#: The same graph in the formats that number vertices from 0.
FROM_ZERO = {
    "graph6": ("g.g6", "DxC\n"),
    "sparse6": ("g.s6", ":Da@i~\n"),
    "wtdp": ("g.wtdp", "5 5 9 9\n0 1\n1 7\n2 1\n3 1\n4 1\n0 0 1 2\n1 0 2 1\n2 1 2 1\n3 2 3 1\n4 3 4 1\n"),
}
