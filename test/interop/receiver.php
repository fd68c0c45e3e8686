<?php
// A receiver that follows the vendors' PHP recipes, and answers with what it read and whether it verified.

$key = getenv('WEBHOOK_KEY');

if (isset($_SERVER['HTTP_X_QUADERNO_SIGNATURE'])) {
    $variables = $_POST;
    ksort($variables);
    $message = "http://{$_SERVER['HTTP_HOST']}{$_SERVER['REQUEST_URI']}";
    foreach ($variables as $name => $value) {
        $message .= $name . $value;
    }
    $read = $_POST['data'];
    $verified = hash_equals(base64_encode(hash_hmac('sha1', $message, $key, true)), $_SERVER['HTTP_X_QUADERNO_SIGNATURE']);
} else {
    $read = file_get_contents('php://input');
    $verified = hash_equals(hash_hmac('sha256', $read, $key), $_SERVER['HTTP_X_LINKEDSTORE_HMAC_SHA256']);
}

echo json_encode(['verified' => $verified, 'read' => $read]);
