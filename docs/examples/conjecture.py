# %% [markdown]
# # Testing a conjecture on all small graphs
#
# PSD forcing and skew forcing each relax the zero forcing rule, so neither number is above Z(G).
# **Conjecture:** in a connected graph, one of the two equals Z(G).
#
# Run this file as a script, or open it as a notebook in VS Code or Jupytext.

# %%
import networkx as nx

import fortscope

NAMES = ["zero-forcing", "psd-forcing", "skew-forcing"]
graphs = [G for G in nx.graph_atlas_g() if 2 <= len(G) <= 7 and nx.is_connected(G)]


def holds(G):
    found = fortscope.numbers(G, only=NAMES)
    assert all(result.status == "optimal" for result in found.values())
    z, psd, skew = (found[name].value for name in NAMES)
    return z == max(psd, skew)


# %% [markdown]
# The atlas is in order of size, so the first counterexample is a smallest one.

# %%
G = next(G for G in graphs if not holds(G))
print("counterexample:", nx.to_graph6_bytes(G, header=False).decode().strip())
for name, result in fortscope.numbers(G, only=NAMES).items():
    print(name, result)

# %% [markdown]
# A witness shows that no smaller set forces it.

# %%
proof = fortscope.certify(G, "zero-forcing")
print(proof)
print(proof.explanation)

# %% [markdown]
# A notebook shows the last value of a cell. End the name in `.tex` for TikZ.

# %%
picture = fortscope.draw(G, "zero-forcing", proof.set, strip=True, legend=True)
picture.save("counterexample.svg")
picture  # noqa: B018
