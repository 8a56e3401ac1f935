<@lily
hash[str, str] fields = server::get
if server::httpmethod == "POST": fields = server::post
@><!DOCTYPE html>
<meta charset="utf-8">
<title>Greeting</title>
<p>Hello, <@lily print(fields.get("name", "stranger").htmlencode()) @>!</p>
<form method="post">
  <label>Your name <input name="name"></label>
  <button>Greet me</button>
</form>
