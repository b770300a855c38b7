"""The WSGI entry point, as in `waitress-serve app:server`. `python app.py` serves the dashboard itself."""

from tbdash.engine import Engine
from tbdash.server import create_app, serve

if __name__ == "__main__":
    serve()
else:
    engine = Engine()
    engine.warm_up()
    server = application = create_app(engine)
