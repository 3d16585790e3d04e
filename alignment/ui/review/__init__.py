"""The server side of the review page: what it shows, and the requests that it makes."""
