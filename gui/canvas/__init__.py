"""Shows a scene, and reports the pointer in terms of the graph. It knows nothing of documents."""
