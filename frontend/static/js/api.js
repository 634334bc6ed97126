// The browsable API. With no validator, the page talks to this server alone.
const domNode = document.getElementById("api");
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null });
